"""What an import offers to do with the imported rules that its file has changed or dropped."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto

from analysis.formats.document import SourceRule
from analysis.language.formulas import Formula
from community_kb.proposals.models import Standing
from community_kb.transfer.earlier.stored_rules import State, StoredRule


class Fate(StrEnum):
    """What becomes of such a rule."""

    #: The file's rule takes its place.
    REPLACE = auto()
    #: It stays as it is, and the file's rule is added.
    ADD = auto()
    #: It stays as it is, and the file's rule, if there is one, is left out.
    KEEP = auto()
    REJECT = auto()


@dataclass
class Offer:
    old: StoredRule
    formula: Formula
    #: The name of the sheet that it came from.
    sheet: str
    #: The file's version of it. `None` if the file has dropped it.
    new: SourceRule | None = None
    #: What the file's version means.
    new_meaning: str = ""
    #: The other rules that hold and mean the same.
    companions: list[int] = field(default_factory=list)
    #: The rule with the earlier versions that it has replaced. They would come back if it went alone.
    versions: list[int] = field(default_factory=list)
    suggested: Fate = Fate.KEEP
    #: Why the suggestion is to leave the rule alone, if it is.
    caution: str = ""
    #: Whether its sheet may be only a part of the earlier one. That cannot be told once both are imported.
    is_beside_excerpt: bool = False
    fate: Fate = Fate.KEEP
    #: Whether one of the `companions` stays.
    is_accompanied: bool = False

    @property
    def terms(self) -> tuple[object, ...]:
        """All that a person's choice of its fate may rest on."""
        old = self.old
        new = (self.new.text, self.new_meaning, self.new.locked, self.new.approved) if self.new else None
        return (
            old.number,
            old.meaning,
            old.standing,
            old.state.name,
            new,
            self.companions,
            self.suggested.value,
        )

    @property
    def is_locked(self) -> bool:
        return self.old.standing == Standing.LOCKED

    @property
    def fates(self) -> list[Fate]:
        """Those that can be chosen. A lock is passed on to a correction, and is never simply rejected."""
        if self.new is None:
            return [Fate.KEEP] if self.is_locked else [Fate.REJECT, Fate.KEEP]
        if self.old.state is State.OVERRULED or (self.is_locked and self.companions):
            return [Fate.KEEP, Fate.ADD]
        return [Fate.REPLACE, Fate.KEEP, Fate.ADD]

    @property
    def unasked(self) -> Fate:
        """Its fate if nobody has said anything, as through the API. No stored rule changes then."""
        return (
            Fate.ADD if self.new and self.old.state is State.CURRENT and not self.is_declined else Fate.KEEP
        )

    @property
    def is_declined(self) -> bool:
        """Whether a moderator has kept the rule against this very offer before."""
        offered_text = self.new.text if self.new else None
        decided = [origin for origin in self.old.origins if origin.was_decided]
        return any(offered_text in (None, origin.offered_text) for origin in decided)

    @property
    def leaves(self) -> bool:
        return self.fate in (Fate.REPLACE, Fate.REJECT)

    @property
    def is_correction(self) -> bool:
        """A correction replaces every wording of an idea. To spare the others, the rule is rejected alone."""
        return self.fate is Fate.REPLACE and not self.is_accompanied


@dataclass
class Revisions:
    """What an import does about the rules of earlier ones."""

    offers: list[Offer] = field(default_factory=list)
    #: The stored rules that the file has, each with the file's rule for it.
    repeated: list[tuple[StoredRule, SourceRule]] = field(default_factory=list)
    #: Those of them that an import had rejected, and that are reopened, by their numbers.
    returning: dict[int, StoredRule] = field(default_factory=dict)
    #: The numbers of the rules whose fate someone has chosen, or accepted.
    decided: set[int] = field(default_factory=set)
    #: Whether every fate is the one that the preview assumed.
    is_as_previewed: bool = True

    def decide(self, fates: Mapping[int, Fate], *, can_ask: bool) -> None:
        """Gives each offer its fate, by its rule's number. With `can_ask`, a person sees the suggestions."""
        for offer in self.offers:
            assumed = offer.suggested if can_ask else offer.unasked
            chosen = fates.get(offer.old.number)
            offer.fate = chosen if chosen and chosen in offer.fates else assumed
            self.is_as_previewed &= offer.fate is assumed
            # To go along with a caution is no decision, and must not outlast the reason for the caution.
            if offer.leaves or offer.is_beside_excerpt or (chosen and offer.fate is not offer.suggested):
                self.decided.add(offer.old.number)
        leaving = {offer.old.number for offer in self.offers if offer.leaves}
        for offer in self.offers:
            offer.is_accompanied = not leaving.issuperset(offer.companions)

    @property
    def leaving(self) -> set[int]:
        """The rules that will no longer hold, with their earlier versions."""
        gone = [offer for offer in self.offers if offer.leaves and not offer.is_accompanied]
        return {number for offer in gone for number in offer.versions}

    @property
    def offers_by_new_rule(self) -> dict[tuple[str, int, str], Offer]:
        """The offers about changed rules, by the `key_of` the file's version."""
        return {key_of(offer.new): offer for offer in self.offers if offer.new}


def key_of(rule: SourceRule) -> tuple[str, int, str]:
    """What tells one of a file's rules from the others."""
    return rule.sheet, rule.line, rule.text
