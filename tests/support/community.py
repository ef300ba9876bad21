"""Short ways to set a scene through the services."""

from contextlib import contextmanager
from pathlib import Path

import pytest

from analysis.merging.progress import silently
from community_kb.accounts.models import User
from community_kb.knowledge.settings import Settings
from community_kb.merging.worker import take_turn
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import decide
from community_kb.orders.importing import upload_orders
from community_kb.proposals.writing import propose
from community_kb.releases.publishing import publish
from community_kb.transfer.import_plan import plan_new
from community_kb.transfer.importing import import_as_new
from community_kb.voting.votes import cast_vote
from testbed.site import PASSWORD

CAR = (Path(__file__).parents[1] / "data" / "car.kb").read_text()
#: Of the car: 15 possible orders, 2 that rule 2 forbids, and 3 of a type that it lacks.
ORDERS = """id,type,fuel,skibag,pdc,count,customer
A-1,limo,6l,yes,no,9,A customer
A-2,combi,10l,no,yes,5,Another
A-3,city,,,yes,1,
A-4,city,6l,yes,no,2,
A-5,van,6l,no,no,3,
"""


def person(name):
    return User.objects.create_user(name, f"{name}@example.org", PASSWORD)


def kb_from(text, owner, slug="car", filename="rules.kb", **settings):
    plan = plan_new(text.encode(), filename, silently)
    settings = Settings(**{"name": slug.capitalize(), **settings})
    return merged(import_as_new(owner=owner, settings=settings, plan=plan, filename=filename, slug=slug))


def merged(kb):
    """Does what a worker does."""
    take_turn(kb.id)
    kb.refresh_from_db()
    return kb


def proposal(kb, author, text, note=""):
    return propose(author=author, kb=kb, text=text, note=note).rule


def act(kb, moderator, action, *numbers, reason="A reason.", revision=None):
    rules = kb.rules.filter(number__in=numbers)
    return decide(
        moderator=moderator, kb=kb, rules=rules, action=Action(action), reason=reason, revision=revision
    )


def statuses(kb):
    return dict(kb.rules.values_list("number", "status"))


def rule(kb, number):
    return kb.rules.get(number=number)


def vote(kb, voter, number, value=1):
    cast_vote(voter=voter, rule=rule(kb, number), value=value)


def revision(kb):
    kb.refresh_from_db()
    return kb.revision


def released(kb, moderator, notes=""):
    """Merges, and publishes that merge."""
    return publish(moderator=moderator, kb=kb, merge=merged(kb).merges.first(), notes=notes)[0]


@contextmanager
def unchanged(kb):
    """Every write that takes effect moves the revision and adds to the audit log."""
    before = revision(kb), kb.audit_log.count(), list(kb.rules.values())
    yield
    assert (revision(kb), kb.audit_log.count(), list(kb.rules.values())) == before


@contextmanager
def refused(kb, error, words=None):
    with unchanged(kb), pytest.raises(error, match=words) as caught:
        yield caught


def ordered(kb, moderator, text, filename="orders.csv"):
    """Uploads orders, and merges."""
    upload = upload_orders(moderator=moderator, kb=kb, filename=filename, data=text.encode())[0]
    merged(kb)
    return upload


def desk_kb(owner, *replacements):
    """The desk of `tests/data`, with each pair of texts replaced."""
    text = (Path(__file__).parents[1] / "data" / "desk.kb").read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return kb_from(text, owner)
