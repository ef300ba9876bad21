"""What the preview says about earlier imports. It is a part of the report, and stored as JSON with that."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from analysis.formats.sheets.remembering.carried_answers import in_words
from analysis.language.formulas import Formula, variables_of
from analysis.language.renaming import Rename
from analysis.names import listed
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.details import value_in_words
from community_kb.merging.status_sentences import rules_named
from community_kb.proposals.headlines import reading
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.earlier.contrasts import Combination, agree_without, table_changes
from community_kb.transfer.earlier.offers import Fate, Offer, Revisions
from community_kb.transfer.earlier.sheets import SheetMemory
from community_kb.transfer.earlier.stored_rules import State
from community_kb.transfer.option_update import OptionUpdate

_MOST_COMBINATIONS = 12


@dataclass(frozen=True)
class RememberedSheet:
    sheet: str
    filename: str
    #: What the answers are about, in words.
    answers: str


@dataclass(frozen=True)
class ShownRename:
    before: str
    after: str


@dataclass(frozen=True)
class ShownRule:
    """An imported rule in English, with the file's version if it has changed."""

    rule: int
    before: str
    sheet: str = ""
    after: str = ""
    notes: list[str] = field(default_factory=list)
    fates: list[Fate] = field(default_factory=list)
    suggested: Fate | None = None
    #: What the preview assumes, or what was done.
    fate: Fate | None = None


@dataclass(frozen=True)
class Summary:
    remembered: list[RememberedSheet]
    #: The names that the file still has, and that are read as the ones they have become.
    former_names: list[ShownRename]
    renamed: list[ShownRename]
    changed: list[ShownRule]
    dropped: list[ShownRule]
    returning: list[ShownRule]
    #: Whether importing the file stores anything for next time, even if it changes nothing else.
    has_more_to_remember: bool

    @classmethod
    def of(
        cls, memory: SheetMemory, revisions: Revisions, vocabulary: Vocabulary, update: OptionUpdate | None
    ) -> "Summary":
        new_values = set(update.new_values if update else ())
        retiring = _ticks_among(update.retiring if update else (), vocabulary)
        shown = [_shown_offer(offer, vocabulary, new_values, retiring) for offer in revisions.offers]
        adopts = any(not stored.origins for stored, _ in revisions.repeated)
        return cls(
            remembered=list(_remembered_sheets(memory)),
            former_names=[_shown_rename(rename) for rename in memory.renamed_here],
            renamed=[_shown_rename(rename) for rename in memory.renamed_in_file],
            changed=[rule for rule in shown if rule.after],
            dropped=[rule for rule in shown if not rule.after],
            returning=[
                ShownRule(rule.number, reading(rule.text, vocabulary))
                for rule in revisions.returning.values()
            ],
            has_more_to_remember=adopts or memory.has_new_answers(),
        )


def offers_in(report: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The changed and the dropped rules of a stored report, each with the fields of `ShownRule`."""
    summary = report.get("earlier")
    return summary["changed"] + summary["dropped"] if summary else []


def require_offered(fates: Mapping[int, Fate], report: Mapping[str, Any]) -> None:
    offered = {offer["rule"]: offer["fates"] for offer in offers_in(report)}
    for number, fate in fates.items():
        if fate not in offered.get(number, ()):
            raise InvalidError(f"The preview does not offer “{fate}” for rule {number}.", fate.value)


def _ticks_among(choices: Collection[Choice], vocabulary: Vocabulary) -> set[str]:
    return {choice.variable for choice in choices if vocabulary[choice.variable].yes}


def _remembered_sheets(memory: SheetMemory) -> Iterator[RememberedSheet]:
    for name in memory.sheets:
        if name in memory.remembered and memory.uses_any_answer(name):
            filename, answers = memory.remembered[name]
            yield RememberedSheet(name, filename, listed(in_words(answers)))


def _shown_rename(rename: Rename) -> ShownRename:
    return ShownRename(rename.value or rename.variable, rename.to)


def _shown_offer(
    offer: Offer, vocabulary: Vocabulary, new_values: Collection[Choice], retiring: set[str]
) -> ShownRule:
    notes: list[str] = []
    if offer.new:
        notes += _differences(offer.formula, offer.new.formula, vocabulary, new_values)
    elif names := sorted(retiring.intersection(variables_of(offer.formula))):
        notes.append(f"The file has dropped {listed(names)} too. If you do not retire that, keep this rule.")
    if offer.caution:
        notes.append(offer.caution)
    if offer.is_accompanied and offer.old.state is State.CURRENT:
        notes.append(f"What it says will still hold, through {rules_named(offer.companions)}.")
    return ShownRule(
        rule=offer.old.number,
        before=reading(offer.old.text, vocabulary),
        sheet=offer.sheet,
        after=reading(offer.new.text, vocabulary) if offer.new else "",
        notes=notes,
        fates=offer.fates,
        suggested=offer.suggested,
        fate=offer.fate,
    )


def _differences(
    old: Formula, new: Formula, vocabulary: Vocabulary, new_values: Collection[Choice]
) -> Iterator[str]:
    lost, gained = table_changes(old, new, vocabulary)
    if gained:
        yield f"Now allowed: {_in_words(gained, vocabulary)}."
    if lost:
        yield f"No longer allowed: {_in_words(lost, vocabulary)}."
    if agree_without(old, new, new_values, vocabulary):
        yield "The two differ only in what they say of the new values."


def _in_words(combinations: list[Combination], vocabulary: Vocabulary) -> str:
    phrases = []
    for combination in combinations[:_MOST_COMBINATIONS]:
        choices = [value_in_words(vocabulary[name], value) for name, value in combination]
        phrases.append(" with ".join(choices))
    if len(combinations) > _MOST_COMBINATIONS:
        phrases.append(f"and {len(combinations) - _MOST_COMBINATIONS:,} more")
    return "; ".join(phrases)
