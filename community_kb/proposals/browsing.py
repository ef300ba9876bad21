"""Finding rules: filters, ideas with their wordings, and rank."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from analysis.names import normalize
from community_kb.accounts.models import User
from community_kb.knowledge.access import Visitor, visible_to
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import GONE, RANK_ORDER, Rule, Status, mentioning
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import RowCount
from community_kb.voting.own_votes import votes_of

ORDERS: dict[str, tuple[str, ...]] = {
    "support": RANK_ORDER,
    "least-support": ("support", *RANK_ORDER[1:]),
    "newest": ("-number",),
    "oldest": ("number",),
}


# The same as `idea = number`, since an idea is its oldest rule's number. PostgreSQL plans `=` badly.
IS_OLDEST = Q(idea__gte=F("number"))


def rules_by(author: User) -> QuerySet[Rule]:
    """Newest first, in the knowledge bases that they can still see."""
    return (
        author.rules.filter(kb__in=visible_to(author))
        .select_related("kb", "author", "asked_by")
        .order_by("-id")
    )


@dataclass(frozen=True)
class RuleFilter:
    q: str = ""
    status: str = ""
    variable: str = ""
    author: str = ""
    unvoted: bool = False
    idea: int | None = field(default=None, kw_only=True)

    def rules(self, kb: KnowledgeBase, visitor: Visitor) -> QuerySet[Rule]:
        rules = kb.rules.all()
        for word in normalize(self.q).split()[:10]:
            found = Q(text__has_text=word) | Q(note__has_text=word) | Q(label__is_text=word)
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
            rules = rules.filter(author__username__is_text=self.author)
        if self.unvoted and isinstance(visitor, User):
            voted = kb.votes.filter(voter=visitor).values("rule__idea")
            rules = rules.exclude(idea__in=voted).exclude(standing__in=GONE)
        return rules

    @property
    def splits_ideas(self) -> bool:
        """Whether it can match some of an idea's wordings and not others."""
        return bool(self.q or self.status or self.variable or self.author)

    def wordings(self, kb: KnowledgeBase) -> QuerySet[Rule] | None:
        """For `ideas_of`."""
        return self.rules(kb, AnonymousUser()) if self.splits_ideas else None


@dataclass
class Idea:
    """Wordings that mean the same, best first. `size` counts those left out too."""

    number: int
    size: int = 0
    wordings: list[Rule] = field(default_factory=list)
    #: What the visitor adds to its support, and their stance on each wording by its number.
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


class IdeaNumbers:
    """The ideas among some rules, in an order, for a paginator."""

    def __init__(self, rules: QuerySet[Rule], order: str, *, are_split: bool = True) -> None:
        """Unless ideas `are_split`, the rules include all of an idea's wordings or none."""
        self._rules, self._order = rules, order
        ideas = rules.order_by().values_list("idea", flat=True)
        self._ideas = ideas.distinct() if are_split else ideas.filter(IS_OLDEST)

    def __len__(self) -> int:
        return self._ideas.count()

    def __getitem__(self, page: slice) -> list[int]:
        # An index gives each of these in order, so that a page costs no grouping of all the rules.
        if self._order == "newest":
            newer = self._rules.filter(idea=OuterRef("idea"), number__gt=OuterRef("number"))
            return list(
                self._rules.filter(~Exists(newer)).order_by("-number").values_list("idea", flat=True)[page]
            )
        support = [] if self._order == "oldest" else ORDERS[self._order][:1]
        return list(self._ideas.order_by(*support, "idea")[page])


@prepared
def _wordings(kb: int, ideas: Collection[int]) -> QuerySet[Rule, tuple[int, int, int]]:
    return (
        Rule.objects.filter(kb=kb, idea__in=ideas)
        .order_by("idea", *RANK_ORDER[2:])
        .values_list("id", "idea", "number")
    )


def ideas_of(
    kb: KnowledgeBase,
    numbers: Iterable[int],
    visitor: Visitor,
    most: int,
    among: QuerySet[Rule] | None = None,
) -> list[Idea]:
    """Each with at most `most` of its wordings, which must be `among` these rules if any are given."""
    ideas = {number: Idea(number) for number in numbers}
    rows = _wordings(kb.id, list(ideas))
    votes = votes_of(visitor, [row[0] for row in rows])
    allowed = (
        None if among is None else set(among.filter(idea__in=ideas).order_by().values_list("id", flat=True))
    )
    opposed = set()
    best: dict[int, list[int]] = {number: [] for number in ideas}
    for key, idea, number in rows:
        ideas[idea].size += 1
        if key in votes:
            ideas[idea].votes[number] = votes[key].stance(is_on_oldest=number == idea)
            if votes[key].opposes:
                opposed.add(idea)
        if len(best[idea]) < most and (allowed is None or key in allowed):
            best[idea].append(number)
    rules = {rule.number: rule for rule in rules_numbered(kb, [n for own in best.values() for n in own])}
    for found in ideas.values():
        found.wordings = [rules[number] for number in best[found.number]]
        if any(stance > 0 for stance in found.votes.values()):
            found.opinion = 1
        elif found.number in opposed:
            found.opinion = -1
    return [idea for idea in ideas.values() if idea.wordings]


@prepared
def _counts_for_rank(kb: int, *figures: int) -> QuerySet[KnowledgeBase, tuple[int, ...]]:
    """`figures` are a rule's, in `RANK_ORDER`. The rules ahead of it are counted as one index range a field.

    Rejected and withdrawn rules are counted apart and taken off, as excluding them would defeat the index.
    """
    ahead, ties = [], Q()
    for term, figure in zip(RANK_ORDER, figures, strict=True):
        name = term.removeprefix("-")
        ahead.append(ties & Q((f"{name}__{'lt' if name == term else 'gt'}", figure)))
        ties &= Q((name, figure))
    rules = Rule.objects.filter(kb=kb)
    gone = rules.filter(status__in=GONE)
    counted = [gone, gone.filter(Q(*ahead, _connector=Q.OR)), *map(rules.filter, ahead)]
    return (
        KnowledgeBase.objects.filter(id=kb)
        .order_by()
        .values_list("last_rule_number", *map(RowCount, counted))
    )


def rank_of(rule: Rule) -> tuple[int, int]:
    """The rule's place by the votes as they stand, and how many rules are ranked."""
    figures = (getattr(rule, term.removeprefix("-")) for term in RANK_ORDER)
    [(total, gone, gone_ahead, *ahead)] = _counts_for_rank(rule.kb_id, *figures)
    return sum(ahead) - gone_ahead + 1, total - gone
