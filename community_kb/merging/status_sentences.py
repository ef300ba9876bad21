"""A rule's status in plain words. Anyone may read them, so they give no figure about orders."""

from analysis.language.english import choice_in_english, listed
from analysis.merging import terms
from analysis.vocabulary import Vocabulary
from community_kb.proposals.models import Rule, Status

_NAMED = 6


def rules_named(numbers: list[int]) -> str:
    if len(numbers) > _NAMED:
        return f"{len(numbers)} rules"
    return listed([f"rule {number}" for number in numbers])


def without_a_merge(rule: Rule) -> str:
    if rule.replaces and rule.status == Status.WAITING:
        needs = "more support than that rule, unless that is approved or locked"
        return (
            f"It corrects rule {rule.replaces}, and needs a moderator's approval, or the quorum and {needs}."
        )
    if rule.is_retirement:
        return "It retires a value." if rule.is_live else "It retired a value, which has been brought back."
    short = rule.kb.quorum - rule.support
    votes = "1 more vote" if short == 1 else f"{short} more votes"
    return {
        Status.LOCKED: "A moderator locked it, so it always holds and is never pruned.",
        Status.REJECTED: f"A moderator rejected it{' as wrong' * rule.is_refuted}: “{rule.rejection}”",
        Status.WITHDRAWN: "A moderator discarded it." if rule.is_moderated else "Its author withdrew it.",
        Status.WAITING: f"It needs {votes} in favour, or a moderator's approval."
        if short > 0
        else "It now has enough votes, and takes part in the next merge.",
    }.get(Status(rule.status), "It takes part in the next merge.")


def sentence_on(rule: Rule, verdict: terms.Verdict, because: list[int] | None, vocabulary: Vocabulary) -> str:
    others = "other rules" if because is None else rules_named(because)
    together = f"Together with {others}, it" if others else "It"
    given_tree = ", given the feature tree" if vocabulary.structure else ""
    if verdict.undecided:
        fate = "is kept, to be safe" if rule.status == Status.CORE else "is left out, to be safe"
        return f"It was too hard to decide in time, so it {fate}. Smaller rules are easier to check."
    if verdict.status is terms.Status.REPLACED:
        return f"Rule {verdict.replaced_by} has taken its place."
    if verdict.replaced_by:
        return f"It corrects rule {rule.replaces}, but rule {verdict.replaced_by} has replaced that first."
    if verdict.twin:
        return f"It means the same as rule {verdict.twin}, which a moderator rejected."
    if verdict.example:
        return f"{together} would make the example “{verdict.example.name}” impossible."
    if verdict.value:
        lost = choice_in_english(verdict.value, vocabulary)
        return f"{together} would leave no configuration in which {lost}."
    if verdict.revives:
        return f"{together} would bring back rule {verdict.revives}, which a moderator rejected as wrong."
    if verdict.order is not None:
        return f"{together} would forbid something that was really ordered."
    if verdict.status is terms.Status.CORE:
        return "It says something that no other rule says."
    if verdict.status is terms.Status.REDUNDANT:
        return f"Already covered by {others}." if others else f"It is always true{given_tree}."
    if verdict.status is terms.Status.CONFLICT:
        return (
            f"{together} would leave no valid configuration." if others else f"It can never hold{given_tree}."
        )
    unknown = " Time ran out on whether other rules enforce it." * (verdict.holds is None)
    return without_a_merge(rule) + unknown


def holding(enforcers: list[int] | None, claim: str = "It holds") -> str:
    if enforcers == []:
        return f"{claim} all the same, whatever the rules say."
    others = "other rules" if enforcers is None else rules_named(enforcers)
    return f"{claim} all the same, because of {others}."
