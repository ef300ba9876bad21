"""Writers at the same instant, each on a connection of its own. `make test` runs these on both databases."""

import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.db import connection

from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.merging.worker import take_turn
from community_kb.people.forgetting import delete_account
from community_kb.releases.publishing import publish
from community_kb.runtime.database.connections import consistent_read
from community_kb.runtime.refusals import InvalidError, RefusalError, StaleError
from community_kb.voting.votes import cast_vote
from tests.support.community import CAR, act, kb_from, merged, person, proposal

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(kb, *jobs):
    """Gives each job its own copy of `kb`. Returns what each gave, or the refusal that it met."""
    start = threading.Barrier(len(jobs))

    def run(job):
        try:
            own = KnowledgeBase.objects.get(id=kb.id)
            start.wait(30)
            return job(own)
        except RefusalError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def vote(voter, number, value, kb):
    cast_vote(voter=voter, rule=kb.rules.get(number=number), value=value)


def test_two_changes_to_one_knowledge_base_never_overlap(car, owner):
    def overlap(first, second):
        inside = threading.Barrier(2)

        def meet(kb, _):
            with changing(kb, owner, Need.OWN), contextlib.suppress(threading.BrokenBarrierError):
                inside.wait(1)

        at_once(car, partial(meet, first), partial(meet, second))
        return not inside.broken

    assert not overlap(car, KnowledgeBase.objects.get(id=car.id))
    # With no lock in common they do overlap, except on SQLite, which has one writer at a time.
    assert overlap(car, kb_from(CAR, owner, "other")) == (connection.vendor == "postgresql")


def test_no_vote_is_lost_or_doubled(car):
    voters = [person(f"voter{n}") for n in range(8)]
    ups, downs = (
        (partial(vote, voter, 2, 1) for voter in voters[:6] * 2),
        (partial(vote, voter, 2, -1) for voter in voters[6:]),
    )
    at_once(car, *ups, *downs)

    rule = car.rules.get(number=2)
    assert (rule.votes.count(), rule.score, rule.support) == (8, 4, 4)


def test_one_persons_opposite_votes_leave_one(car, contributor):
    at_once(car, *(partial(vote, contributor, 2, value) for value in (1, -1) * 4))

    rule = car.rules.get(number=2)
    assert (rule.score, list(rule.votes.values_list("value", flat=True))) in [(1, [1]), (-1, [-2])]


def test_proposals_get_a_number_each_and_equal_ones_become_votes(car):
    texts = ["fuel != 4l", "fuel != 6l", "type != limo", "type != city"] * 2
    at_once(car, *(partial(proposal, author=person(f"author{n}"), text=text) for n, text in enumerate(texts)))

    assert list(car.rules.filter(number__gt=6).values_list("number", "score")) == [
        (n, 2) for n in range(7, 11)
    ]


def test_of_two_moderators_on_one_page_the_second_is_told(car, owner, moderator):
    seen = car.revision
    outcomes = at_once(
        car,
        lambda kb: act(kb, owner, "reject", 2, revision=seen),
        lambda kb: act(kb, moderator, "lock", 2, revision=seen),
    )

    is_stale = [isinstance(outcome, StaleError) for outcome in outcomes]
    assert is_stale == {"rejected": [False, True], "locked": [True, False]}[car.rules.get(number=2).standing]


def test_two_rules_that_contradict_each_other_are_not_both_locked(car, owner, moderator):
    one, other = (proposal(car, owner, text).number for text in ("type = limo", "type != limo"))
    at_once(car, lambda kb: act(kb, owner, "lock", one), lambda kb: act(kb, moderator, "lock", other))

    assert car.rules.filter(standing="locked").count() == 1


def test_a_double_click_publishes_once(car, owner):
    at_once(car, *[lambda kb: publish(moderator=owner, kb=kb, merge=kb.merges.first())] * 4)

    assert [release.rules.count() for release in car.releases.all()] == [5]


def test_workers_that_start_together_merge_once(car, contributor):
    proposal(car, contributor, "fuel != 4l")
    at_once(car, *[lambda kb: take_turn(kb.id)] * 4)

    assert car.merges.count() == 2


def test_votes_during_merges_all_reach_the_last_merge(car):
    voters = [person(f"voter{n}") for n in range(6)]

    def vote_on_all(voter, kb):
        for number in range(1, 6):
            vote(voter, number, 1, kb)

    def keep_merging(kb):
        for _ in range(10):
            take_turn(kb.id)

    at_once(car, keep_merging, keep_merging, *(partial(vote_on_all, voter) for voter in voters))

    verdicts = merged(car).merges.first().verdicts().filter(rule__lte=5)
    assert list(verdicts.values_list("score", flat=True)) == [6] * 5


def test_the_last_two_owners_cannot_both_leave(car, owner, contributor):
    second = car.memberships.create(user=person("second"), role=Role.OWNER).user
    outcomes = at_once(car, lambda _: delete_account(user=owner), lambda _: delete_account(user=second))

    assert sum(isinstance(outcome, InvalidError) for outcome in outcomes) == 1
    assert car.memberships.filter(role=Role.OWNER).count() == 1


def test_a_consistent_read_neither_sees_nor_blocks_a_writer(car, contributor):
    with consistent_read():
        before = car.rules.count()
        at_once(car, lambda kb: proposal(kb, contributor, "fuel != 4l"))
        during = car.rules.count()

    assert (before, during, car.rules.count()) == (6, 6, 7)
