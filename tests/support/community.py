"""Short ways to set a scene through the services."""

from pathlib import Path

from analysis.merging.terms import silently
from community_kb.accounts.models import User
from community_kb.knowledge.services import Settings
from community_kb.merging.running import take_turn
from community_kb.moderation.decisions import Action, decide
from community_kb.proposals.writing import propose
from community_kb.transfer.fitting import fit_new
from community_kb.transfer.importing import import_as_new

CAR = (Path(__file__).parents[1] / "data" / "car.kb").read_text()


def person(name):
    return User.objects.create_user(name, f"{name}@example.org", "a test password")


def kb_from(text, owner, slug="car", filename="rules.kb", **settings):
    fitted = fit_new(text.encode(), filename, silently)
    settings = Settings(**{"name": slug.capitalize(), **settings})
    return merged(import_as_new(owner=owner, settings=settings, fitted=fitted, filename=filename, slug=slug))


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
