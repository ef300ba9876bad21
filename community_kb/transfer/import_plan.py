"""Reads a file and works out what it would add to a knowledge base. Nothing is written here."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from analysis import InputError, Problem, read_document
from analysis.errors import Problems
from analysis.file_analysis import background_problem
from analysis.formats.document import Document, SourceRule
from analysis.formats.kb.read_back import rule_reads_back
from analysis.formats.reimport import edits_in_download
from analysis.formats.sheets.interview import Interview
from analysis.language import editing
from analysis.language.formulas import sums_in, variables_of
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.merging.terms import Progress
from analysis.names import shown
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import Meanings, meaning_of
from analysis.structure import shape_of
from analysis.vocabulary import Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.typed_input import UNSTORABLE_RULE
from community_kb.knowledge.vocabularies import formula_in
from community_kb.moderation.background import Background
from community_kb.proposals.models import GONE, Standing
from community_kb.proposals.rule_limits import require_room
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.left_out import about_skipped_locks, about_what_is_left_out, require_same_units
from community_kb.transfer.option_update import OptionUpdate, plan_update
from community_kb.variables.installing import require_rules_fit

_NAMED = 8
_MAY_HAVE_SUMS = re.compile("[<=≤≥≠]|[^-]>").search


@dataclass
class ImportPlan:
    """`rules` are those to add, most preferred first. It all holds for the knowledge base at `revision`."""

    document: Document
    vocabulary: Vocabulary
    new_variables: list[str]
    rules: list[SourceRule]
    meanings: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    revision: int = 0
    update: OptionUpdate | None = None

    @property
    def touched(self) -> list[str]:
        """The variables and attributes that it adds or changes."""
        return [*self.new_variables, *(self.update.names if self.update else ())]


def plan_new(
    data: bytes, filename: str, progress: Progress, interview: Interview | None = None
) -> ImportPlan:
    """Raises `InputError`."""
    progress("Reading the file", 0, 0)
    return plan_document(read_document(data, filename, interview=interview), progress)


def plan_document(document: Document, progress: Progress) -> ImportPlan:
    """For a new knowledge base. Raises `InputError`."""
    if problem := background_problem(document):
        raise InputError(problem)
    names = [variable.name for variable in document.vocabulary]
    rules = [document.rules[index] for index in document.by_preference()]
    return _with_meanings(
        ImportPlan(document, document.vocabulary, names, rules, [], list(document.warnings)), progress
    )


def plan_into(
    kb: KnowledgeBase,
    data: bytes,
    filename: str,
    progress: Progress,
    *,
    contributor: User | None,
    interview: Interview | None = None,
    may_retire: Collection[Choice] | None = None,
) -> ImportPlan:
    """`contributor` is `None` for a moderator. Raises `InputError`."""
    progress("Reading the file", 0, 0)
    background, as_moderator = Background.of(kb), contributor is None
    document = read_document(data, filename, background.vocabulary, interview=interview)
    plan = ImportPlan(document, background.vocabulary, [], [], revision=background.revision)
    document = edits_in_download(document, plan.vocabulary, _stored_rules(kb, plan.vocabulary)) or document
    plan.warnings += document.warnings
    if document.lists_options and as_moderator:
        update = plan_update(kb, plan.vocabulary, document.vocabulary, may_retire)
        plan.warnings += update.warnings
        if update.names:
            plan.update, plan.vocabulary = update, update.vocabulary
    _plan_variables(plan, document, as_moderator=as_moderator)
    _plan_rules(plan, document, as_moderator=as_moderator)
    wanted_locks = [rule for rule in plan.rules if rule.locked]
    drop_known(_with_meanings(plan, progress), kb)
    plan.warnings += about_skipped_locks(wanted_locks, plan.rules, background.locked.values())
    locked = {-rule.line: rule.formula for rule in plan.rules if rule.locked}
    try:
        require_room(kb, len(plan.rules), contributor)
        if plan.touched:
            require_rules_fit(kb, plan.vocabulary, plan.touched)
        if plan.update:
            progress("Trying the new options on the rules", 0, 0)
            plan.update.try_out(kb, background, plan.vocabulary)
        if locked:
            after = background.under(plan.vocabulary)
            replace(after, locked={**after.locked, **locked}).verify()
    except InvalidError as error:
        raise InputError(Problem(str(error), -max(locked, default=-1))) from None
    return plan


def _stored_rules(kb: KnowledgeBase, vocabulary: Vocabulary) -> Iterator[SourceRule]:
    for text in kb.rules.exclude(status__in=GONE).values_list("text", flat=True):
        if formula := formula_in(text, vocabulary):
            yield SourceRule(formula, text)


def drop_known(plan: ImportPlan, kb: KnowledgeBase, after: int = 0) -> None:
    """Leaves out what the knowledge base has, in any spelling, among rules changed after a revision."""
    wanted = set(plan.meanings)
    vocabulary = plan.vocabulary
    # A stored rule that mixes units comes back from a download converted, with its own text as the sentence.
    as_put = {rule.sentence for rule in plan.rules}
    stored = (
        kb.rules.filter(revision__gt=after)
        .exclude(standing=Standing.WITHDRAWN)
        .values_list("meaning", "text")
    )
    texts = {text for meaning, text in stored if meaning in wanted or text in as_put}
    unseen = [
        (rule, meaning)
        for rule, meaning in zip(plan.rules, plan.meanings, strict=True)
        if rule.text not in texts and rule.sentence not in texts
    ]
    if texts and unseen:
        printed = {print_rule(parse_rule(text, vocabulary), vocabulary) for text in texts}
        unseen = [pair for pair in unseen if print_rule(pair[0].formula, vocabulary) not in printed]
    plan.rules, plan.meanings = [rule for rule, _ in unseen], [meaning for _, meaning in unseen]


def _with_meanings(plan: ImportPlan, progress: Progress) -> ImportPlan:
    encoding = Encoding(plan.vocabulary)
    meanings = Meanings(encoding)
    for done, rule in enumerate(plan.rules):
        progress("Finding rules that mean the same", done, len(plan.rules))
        if not rule_reads_back(rule.text, rule.formula, plan.vocabulary):
            raise InputError(Problem(UNSTORABLE_RULE, rule.line))
        has_sums = _MAY_HAVE_SUMS(rule.text) and sums_in(rule.formula)
        plan.meanings.append(
            meaning_of(rule.formula, plan.vocabulary) if has_sums else meanings.of(encoding.of(rule.formula))
        )
    return plan


def _plan_variables(plan: ImportPlan, document: Document, *, as_moderator: bool) -> None:
    ours, theirs, problems = plan.vocabulary, document.vocabulary, Problems()
    if theirs.structure and shape_of(theirs.structure) != shape_of(ours.structure):
        own = "a different one" if ours.structure else "none"
        fault = f"The file has a feature tree, and this knowledge base has {own}."
        raise InputError(Problem(f"{fault} Import it as a new knowledge base."))
    first_use = {name: rule.line for rule in document.rules[::-1] for name in variables_of(rule.formula)}
    for variable in theirs:
        name, line = shown(variable.name), first_use.get(variable.name, 1)
        if variable.name not in ours:
            plan.new_variables.append(variable.name)
            if not as_moderator:
                problems.add(
                    Problem(f"There is no variable {name} here, and only a moderator can add one.", line)
                )
        elif extra := [value for value in variable.values if value not in ours[variable.name].value_names]:
            advice = "A new value can change what rules mean, so a moderator must add it first."
            problems.add(Problem(f"{name} has no value {shown(extra[0])} here. {advice}", line))
        elif len(variable.values) < len(ours[variable.name].values) and not plan.update:
            plan.warnings.append(
                Problem(f"{name} has more values here. The rules are read with all of them.", line)
            )
    problems.raise_any()
    require_same_units(ours, theirs)
    if plan.new_variables:
        some = ", ".join(map(shown, plan.new_variables[:_NAMED])) + ", …" * (len(plan.new_variables) > _NAMED)
        caution = "If they only stand for values or variables that are here already, do not import this file."
        plan.warnings.append(Problem(f"These variables are new here: {some}. {caution}"))
        plan.vocabulary = editing.checked(
            [*ours, *(theirs[name] for name in plan.new_variables)],
            ours.structure,
            {**theirs.units, **ours.units},
        )
    plan.warnings += about_what_is_left_out(plan.vocabulary, document)


def _plan_rules(plan: ImportPlan, document: Document, *, as_moderator: bool) -> None:
    """The stored text is what counts later, so each is read again as the knowledge base will read it."""
    problems = Problems()
    for index in document.by_preference():
        rule = document.rules[index]
        if document.vocabulary is not plan.vocabulary:
            try:
                rule = _reread(rule, plan.vocabulary)
            except InputError as error:
                problems.add(Problem(error.problems[0].message, rule.line))
        plan.rules.append(rule if as_moderator else replace(rule, locked=False, approved=False))
    problems.raise_any()
    if not as_moderator and (locked := next((rule for rule in document.rules if rule.locked), None)):
        plan.warnings.append(
            Problem("Only a moderator can lock rules, so these become proposals.", locked.line)
        )


def _reread(rule: SourceRule, vocabulary: Vocabulary) -> SourceRule:
    try:
        formula = parse_rule(rule.text, vocabulary)
        if formula == rule.formula:
            return replace(rule, formula=formula)  # Its sums now have the knowledge base's amounts.
    except InputError:
        pass  # Such as a bare name for a variable that has more values here. Spelled out, it may still read.
    text = print_rule(rule.formula, vocabulary)
    return replace(rule, text=text, formula=parse_rule(text, vocabulary))


def standing_of(rule: SourceRule) -> Standing:
    return Standing.LOCKED if rule.locked else Standing.APPROVED if rule.approved else Standing.OPEN
