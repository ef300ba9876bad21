"""An analysis as JSON for programs, or as a report for people."""

from collections.abc import Iterable, Iterator, Mapping

from analysis import Analysis, Status
from analysis.language.tokens import spell
from analysis.merging.progress import Progress
from analysis.questions.explanation import Explanation

#: The statuses of the rules that have reasons for not being in the core.
SET_ASIDE = (Status.REDUNDANT, Status.CONFLICT)
_LONGEST_RULE = 300
_HEADINGS = {
    Status.LOCKED: "Locked",
    Status.CORE: "Core",
    Status.REDUNDANT: "Pruned",
    Status.CONFLICT: "In conflict",
    Status.HELD: "Held",
}


def explain(analysis: Analysis, statuses: Iterable[Status], progress: Progress) -> dict[int, Explanation]:
    """The explanation of each rule that has one of these statuses, by the rule's index."""
    wanted = []
    for status in statuses:
        wanted += analysis.result.having(status)
    explanations = {}
    for done, rule in enumerate(wanted):
        progress("Finding the reasons", done, len(wanted))
        explanations[rule] = analysis.explain(rule)
    return explanations


def as_json(
    analysis: Analysis, explanations: Mapping[int, Explanation], reading_seconds: float
) -> dict[str, object]:
    document = analysis.document
    result = analysis.result
    ids = document.rule_ids()
    rules = []
    for index, rule in enumerate(document.rules):
        verdict = result.verdicts[index]
        explanation = explanations.get(index, Explanation())
        entry: dict[str, object] = {"id": ids[index], "text": rule.text, "status": verdict.status.value}
        if verdict.undecided:
            entry["undecided"] = True
        if explanation.witness is not None:
            entry["witness"] = explanation.witness
        if explanation.because is not None:
            entry["because"] = [ids[other] for other in sorted(explanation.because)]
        rules.append(entry)
    return {
        "variables": len(document.vocabulary),
        "proven": result.proven,
        "checks": result.checks,
        "seconds": {"read": round(reading_seconds, 6), "core": round(analysis.seconds, 6)},
        "rules": rules,
    }


def as_text(path: str, analysis: Analysis, explanations: Mapping[int, Explanation]) -> Iterator[str]:
    """The lines of the report: the rules under a heading for each status, and then a summary."""
    document = analysis.document
    ids = document.rule_ids()

    def named(index: int) -> str:
        return f"{ids[index]}: {in_short(document.rules[index].text)}"

    yield f"{path}: {counted(len(document.vocabulary), 'variable')}, {counted(len(ids), 'rule')}"
    for status, heading in _HEADINGS.items():
        rules = analysis.result.having(status)
        if rules:
            yield f"\n{heading} ({len(rules):,})"
        for index in rules:
            yield f"  {named(index)}"
            explanation = explanations.get(index, Explanation())
            if remark := remark_on(analysis, index, explanation):
                yield f"      {remark}"
            for other in sorted(explanation.because or ()):
                yield f"        {named(other)}"
    yield ""
    yield from _summary(analysis)


def remark_on(analysis: Analysis, index: int, explanation: Explanation) -> str:
    """A few words on why a rule has its status. After some, like "contradicts", the caller lists rules."""
    verdict = analysis.result.verdicts[index]
    if verdict.undecided:
        outcome = "kept" if verdict.status is Status.CORE else "left out"
        return f"too hard to decide in time, so it is {outcome}"
    if explanation.witness is not None:
        return f"it alone forbids: {spelled_choices(explanation.witness.items())}"
    if explanation.because is None:
        return "" if explanation.complete else "the reasons were not found in time"
    tree = ", given the feature tree" if analysis.document.vocabulary.structure else ""
    if verdict.status is Status.REDUNDANT:
        return "already covered by" if explanation.because else f"always true{tree}"
    return "contradicts" if explanation.because else f"can never hold{tree}"


def _summary(analysis: Analysis) -> Iterator[str]:
    result = analysis.result
    total = len(analysis.document.rules)
    pruned = len(result.having(Status.REDUNDANT))
    rate = pruned / total if total else 0
    yield f"Redundancy rate: {rate:.1%} ({pruned:,} of {counted(total, 'rule')})"
    cost = f"{counted(result.checks, 'check')}, {analysis.seconds:.2f} s"
    if result.proven:
        yield f"Verified: the core implies every pruned rule ({cost})."
    else:
        yield f"Not proven: the solver ran out of time on some rules ({cost})."


def in_short(rule: str) -> str:
    """A rule's text on one line, cut off if it is very long."""
    text = " ".join(rule.split())
    return text if len(text) <= _LONGEST_RULE else text[:_LONGEST_RULE] + " …"


def spelled_choices(choices: Iterable[tuple[str, str]]) -> str:
    """Variables with their values, as in `type = city, skibag = yes`."""
    return ", ".join(f"{spell(variable)} = {spell(value)}" for variable, value in choices)


def counted(number: int, noun: str) -> str:
    """The number with its noun, as in `1 rule` or `1,200 rules`."""
    ending = "" if number == 1 else "s"
    return f"{number:,} {noun}{ending}"
