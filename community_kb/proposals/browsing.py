"""Finding rules: filters, ideas with their wordings, rank, and the queue of votes that matter."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice
from operator import itemgetter

from django.db.models import Case, Count, F, Max, Q, QuerySet, Value, When

from analysis import InputError
from analysis.language.english import in_english
from analysis.language.parser import parse_rule
from analysis.names import normalize
from community_kb.accounts.models import User
from community_kb.knowledge.access import Visitor, visible_to
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.models import GONE, RANK_ORDER, Rule, Standing, Status, Vote, mentioning, votes_by
from community_kb.refusals import MissingError

ORDERS: dict[str, tuple[str, ...]] = {
    "support": RANK_ORDER,
    "least-support": ("support", "idea", "-score", "number"),
    "newest": ("-number",),
    "oldest": ("number",),
}


def rule_numbered(kb: KnowledgeBase, number: int) -> Rule:
    rule = kb.rules.select_related("author").filter(number=number).first()
    if rule is None:
        raise MissingError(f"There is no rule {number}.")
    return rule


def rules_numbered(kb: KnowledgeBase, numbers: Sequence[int]) -> list[Rule]:
    found = {rule.number: rule for rule in kb.rules.filter(number__in=numbers).select_related("author")}
    return [found[number] for number in numbers]


def rules_by(author: User) -> QuerySet[Rule]:
    """Newest first, in the knowledge bases that they can still see."""
    return author.rules.filter(kb__in=visible_to(author)).select_related("kb", "author").order_by("-id")


def reading_of(rule: Rule) -> str | None:
    """In plain English. A rejected or withdrawn rule may no longer fit the variables, and then has none."""
    vocabulary = vocabulary_of(rule.kb)
    try:
        return in_english(parse_rule(rule.text, vocabulary), vocabulary)
    except InputError:
        return None


def votes_of(visitor: Visitor, rules: Sequence[Rule]) -> dict[int, int]:
    """The visitor's own votes, by the rule's primary key."""
    if not isinstance(visitor, User):
        return {}
    return dict(visitor.votes.filter(rule__in=rules).values_list("rule", "value"))


@dataclass(frozen=True)
class RuleFilter:
    q: str = ""
    status: str = ""
    variable: str = ""
    author: str = ""
    unvoted: bool = False
    idea: int | None = field(default=None, kw_only=True)

    def apply(self, rules: QuerySet[Rule], visitor: Visitor) -> QuerySet[Rule]:
        for word in normalize(self.q).split()[:10]:
            found = Q(text__icontains=word) | Q(note__icontains=word) | Q(label__iexact=word)
            digits = word.removeprefix("#")
            rules = rules.filter(
                found | Q(number=digits) if digits.isdecimal() and len(digits) < 9 else found
            )
        if self.status:
            rules = rules.filter(status=self.status)
        if self.variable:
            rules = rules.filter(mentioning(normalize(self.variable)))
        if self.idea is not None:
            rules = rules.filter(idea=self.idea)
        if self.author:
            rules = rules.filter(author__username__iexact=self.author)
        if self.unvoted and isinstance(visitor, User):
            voted = visitor.votes.filter(rule__kb__in=rules.values("kb")[:1]).values("rule__idea")
            rules = rules.exclude(idea__in=voted).exclude(standing__in=GONE)
        return rules


@dataclass
class Idea:
    """Wordings that mean the same, best first. `size` counts those left out too."""

    number: int
    size: int = 0
    wordings: list[Rule] = field(default_factory=list)
    #: The visitor's 1 or -1 on the idea, and on each wording by its number.
    opinion: int = 0
    votes: dict[int, int] = field(default_factory=dict)

    @property
    def lead(self) -> Rule:
        """The wording in use, which is the best one unless a moderator has locked or approved another."""
        in_use = (rule for rule in self.wordings if rule.status in (Status.CORE, Status.LOCKED))
        return next(in_use, self.wordings[0])

    @property
    def left_out(self) -> int:
        return self.size - len(self.wordings)


def idea_numbers(rules: QuerySet[Rule], order: str) -> QuerySet[Rule, int]:
    if order == "newest":
        grouped = rules.values("idea").annotate(newest=Max("number"))
        return grouped.order_by("-newest").values_list("idea", flat=True)
    # All wordings of an idea have the same support, so an index gives these in order, with no grouping.
    first = [] if order == "oldest" else ORDERS[order][:1]
    return rules.order_by(*first, "idea").values_list("idea", flat=True).distinct()


def ideas_of(
    kb: KnowledgeBase,
    numbers: Iterable[int],
    visitor: Visitor,
    most: int,
    rules: QuerySet[Rule] | None = None,
) -> list[Idea]:
    """Each with at most `most` of its wordings, taken from `rules` if given."""
    ideas = {number: Idea(number) for number in numbers}
    wordings = (kb.rules.all() if rules is None else rules).filter(idea__in=ideas)
    ranked = wordings.order_by("idea", "-score", "number").values_list("idea", "number")
    best = {number: idea for _, own in groupby(ranked, itemgetter(0)) for idea, number in islice(own, most)}
    for rule in rules_numbered(kb, list(best)):
        ideas[best[rule.number]].wordings.append(rule)
    whole = kb.rules.filter(idea__in=ideas).order_by()
    for number, size in whole.values_list("idea").annotate(Count("id")):
        ideas[number].size = size
    if isinstance(visitor, User):
        votes = Vote.objects.filter(voter=visitor, rule__in=whole.values("id"))
        for idea, number, value in votes.values_list("rule__idea", "rule__number", "value"):
            ideas[idea].votes[number] = value
    for found in ideas.values():
        found.opinion = 1 if 1 in found.votes.values() else found.votes.get(found.number, 0)
    return [idea for idea in ideas.values() if idea.wordings]


def rank_of(rule: Rule) -> tuple[int, int]:
    """The rule's place by the votes as they stand, and how many rules are ranked."""
    same_support = Q(idea__lt=rule.idea) | Q(idea=rule.idea) & (
        Q(score__gt=rule.score) | Q(score=rule.score, number__lt=rule.number)
    )
    above = Q(support__gt=rule.support) | Q(support=rule.support) & same_support
    live = rule.kb.rules.exclude(standing__in=GONE)
    return live.filter(above, support__gte=rule.support).count() + 1, live.count()


def needing_votes(kb: KnowledgeBase, voter: User) -> QuerySet[Rule]:
    """The oldest wording of each idea on which the voter has not spoken, with `urgency` 0 for the most."""
    near_quorum = Q(standing=Standing.OPEN, support__range=(kb.quorum - 1, kb.quorum))
    urgency = Case(
        When(near_quorum & Q(support__lt=kb.quorum), then=0),
        When(status=Status.CONFLICT, then=1),
        When(is_close=True, then=2),
        When(near_quorum, then=3),
        When(standing=Standing.OPEN, then=4),
        default=Value(5),
    )
    rules = kb.rules.filter(idea=F("number"), standing__in=[Standing.OPEN, Standing.APPROVED])
    rules = rules.exclude(idea__in=votes_by(voter, kb).values("rule__idea"))
    return rules.annotate(urgency=urgency).order_by("urgency", "-number")


def why_a_vote_matters(rule: Rule) -> str:
    """For a rule from `needing_votes`."""
    return (
        "One more vote brings it to the quorum.",
        "It conflicts with other rules, and votes decide which side stays.",
        "Its wordings are close. Your vote can decide which one is used.",
        "It has only just reached the quorum.",
        "You have not voted on it yet.",
        "It is approved already. Your vote affects its rank.",
    )[vars(rule)["urgency"]]
