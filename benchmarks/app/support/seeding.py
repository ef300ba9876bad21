"""Fills and inspects a site's database directly, where that would take too long over HTTP.

This module needs Django, so a benchmark does not import it, but runs its functions with `Site.call`.
"""

import random
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F, Sum
from django.db.models.functions import Coalesce, Sign
from django.test import Client as Browser
from django.utils import timezone

from analysis.merging.inputs import Stance
from analysis.merging.progress import silently
from benchmarks.app.support.made_up_product import MadeUpProduct
from community_kb.accounts.models import User
from community_kb.accounts.services import create_token
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, AuditEntry, KnowledgeBase, Role
from community_kb.knowledge.settings import Settings
from community_kb.merging.worker import take_turn
from community_kb.proposals.models import NO_VOTE, Rule, Standing, Vote
from community_kb.runtime.database.queries import insert_rows
from community_kb.transfer.import_plan import plan_new
from community_kb.transfer.importing import import_as_new
from community_kb.voting.tally import tally
from testbed.statistics import refresh_statistics

_PEOPLE_PER_AUTHOR = 4
_VOTES_PER_VOTE_AGAINST = 7
#: The rules' shares of the votes follow a Pareto distribution with this shape, which is cut off at the top.
_POPULARITY_SHAPE = 1.5
_MOST_POPULARITY = 100
_SMALL_KB_FACTS = 30
_SMALL_KB_RULES = 60


class _Ballot(NamedTuple):
    """Who votes on which rule."""

    rule_id: int
    rule_number: int
    voter_id: int


def credentials_of(name: str) -> dict[str, str]:
    """The fields of a `Client` for the person of that name, whose account is made if there is none."""
    user, _ = User.objects.get_or_create(username=name)
    browser = Browser()
    browser.force_login(user)
    _, token = create_token(user=user, name="Benchmark")
    return {"name": name, "token": token, "session": browser.cookies["sessionid"].value}


def add_crowd(people: int, votes: int, clients: int, moderators: int) -> dict[str, Any]:
    """Makes the imported rules into proposals with authors and votes, as months of use would leave them.

    The first few people are moderators, and the first few are the benchmark's clients. It gives the clients'
    credentials and votes, and each rule's number, idea and text.
    """
    kb = KnowledgeBase.objects.get()
    owner = User.objects.get()
    with changing(kb, owner, Need.OWN) as change:
        crowd = User.objects.bulk_create(User(username=username) for username in _usernames(people))
        for moderator in crowd[:moderators]:
            kb.memberships.create(user=moderator, role=Role.MODERATOR)

        # The first people take turns as authors. Their ids are consecutive.
        author_count = people // _PEOPLE_PER_AUTHOR
        author_id = crowd[0].id + F("number") % author_count
        kb.rules.update(author=author_id, standing=Standing.OPEN, is_moderated=False, source="")

        _insert_votes(kb, _draw_votes(kb, crowd, votes))
        # A vote against the oldest wording of an idea is taken to oppose the idea itself.
        against_ideas = kb.votes.filter(value=Stance.DISLIKES, rule__number=F("rule__idea"))
        against_ideas.update(value=Stance.OPPOSES, opposes=True)
        refresh_statistics()
        tally(kb, kb.rules.values_list("meaning", flat=True))
        change.record(Act.MERGE)
    vacuum()
    return {
        "clients": [credentials_of(person.username) for person in crowd[:clients]],
        "rules": list(kb.rules.values_list("number", "idea", "text")),
        "client_votes": _votes_of_clients(clients),
    }


def add_knowledge_bases(count: int, variables: int) -> None:
    """Adds merged knowledge bases with the slugs kb0, kb1 and so on.

    Each has variable names of its own, so that no two can share an entry in a cache.
    """
    owner = User.objects.get()
    product = MadeUpProduct(variables, _SMALL_KB_FACTS)
    content = product.crowd_file(_SMALL_KB_RULES)
    for number in range(count):
        renamed = content.replace(b"part", f"p{number}_".encode())
        plan = plan_new(renamed, "made.kb", silently)
        settings = Settings(f"Product {number}")
        kb = import_as_new(owner=owner, settings=settings, plan=plan, filename="made.kb", slug=f"kb{number}")
        take_turn(kb.id)


def count_votes(clients: int) -> dict[str, Any]:
    """Gives the clients' votes, the number of all votes, and the number of rules with a wrong score."""
    sum_of_votes = Coalesce(Sum(Sign("votes__value")), 0)
    miscounted = Rule.objects.annotate(true_score=sum_of_votes).exclude(score=F("true_score"))
    return {
        "client_votes": _votes_of_clients(clients),
        "total": Vote.objects.exclude(value=NO_VOTE).count(),
        "wrong_scores": miscounted.count(),
    }


def vacuum() -> None:
    refresh_statistics(vacuum=True)


def random_vote(chance: random.Random) -> int:
    """Gives 1 for a vote in favour, and now and then -1 for a vote against."""
    is_against = chance.randrange(_VOTES_PER_VOTE_AGAINST) == 0
    return -1 if is_against else 1


def _usernames(count: int) -> list[str]:
    return [f"person{number}" for number in range(count)]


def _votes_of_clients(clients: int) -> list[tuple[str, str, int]]:
    """Each vote of the first so many people, as the voter's name, the rule's text, and 1 or -1."""
    votes = Vote.objects.exclude(value=NO_VOTE).filter(voter__username__in=_usernames(clients))
    return list(votes.values_list("voter__username", "rule__text", Sign("value")))


def _draw_votes(kb: KnowledgeBase, crowd: list[User], count: int) -> dict[_Ballot, int]:
    """Draws so many votes, the authors' own among them. Most rules get a few, and some get hundreds."""
    chance = random.Random(1)
    rows = kb.rules.values_list("id", "number", "author")
    authors_ballots = [_Ballot(rule_id, number, author_id) for rule_id, number, author_id in rows]
    popularities = [min(chance.paretovariate(_POPULARITY_SHAPE), _MOST_POPULARITY) for _ in authors_ballots]

    votes = dict.fromkeys(authors_ballots, 1)
    # A person who is drawn twice for a rule votes only once, so it takes several passes.
    while len(votes) < count:
        for drawn in chance.choices(authors_ballots, popularities, k=count - len(votes)):
            voter = chance.choice(crowd)
            ballot = _Ballot(drawn.rule_id, drawn.rule_number, voter.id)
            votes.setdefault(ballot, random_vote(chance))
    return votes


def _insert_votes(kb: KnowledgeBase, votes: dict[_Ballot, int]) -> None:
    """Stores the votes, each with its entry in the audit log."""
    rows = ((kb.id, ballot.rule_id, ballot.voter_id, value) for ballot, value in votes.items())
    insert_rows(Vote, ["kb_id", "rule_id", "voter_id", "value"], rows)

    now = connection.ops.adapt_datetimefield_value(timezone.now())
    entries = ((kb.id, ballot.voter_id, Act.VOTE.value, ballot.rule_number, "", "", now) for ballot in votes)
    insert_rows(AuditEntry, ["kb_id", "actor_id", "action", "rule", "detail", "reason", "at"], entries)
