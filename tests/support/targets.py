"""A knowledge base with one of everything in it, so that any route has something to act on."""

from contextlib import contextmanager

from django.db import transaction

from community_kb.accounts.services import create_token
from community_kb.knowledge.models import Role
from community_kb.knowledge.settings import Settings
from community_kb.moderation.corrections import correct
from community_kb.moderation.examples import add_example
from community_kb.notifications.webhooks.services import add_webhook
from community_kb.orders.dismissals import dismiss
from community_kb.people.invitations import invite
from community_kb.proposals.comments import add_comment
from community_kb.proposals.help_requests import ask_for_help
from community_kb.transfer.tasks import start_import
from community_kb.variables.suggestions import suggest
from tests.support.community import CAR, ORDERS, kb_from, merged, ordered, person, proposal, released

NAME = "Project Nightjar"


def make_targets(user, role):
    """`user` has `role` in it, and a rule, a token and an import of their own. Gives the ids."""
    founder = person("founder")
    kb = kb_from(
        CAR.replace("variables\n", 'variables\n  spare: a, b\n    @section "Spares"\n'), founder, name=NAME
    )
    kb.memberships.create(user=person("member"), role=Role.CONTRIBUTOR)
    if role:
        kb.memberships.create(user=user, role=role)
    released(kb, founder)
    kb.rules.filter(number=2).update(sentence="A skibag needs pdc", readings=["skibag -> pdc"])
    table = proposal(kb, founder, "(pdc, fuel) not in {(yes, 4l)}").number
    correction = correct(
        author=person("corrector"), rule=kb.rules.get(number=1), text="4-wheel -> pdc"
    ).rule.number
    mine = proposal(kb, user, "type = limo -> pdc")
    add_comment(author=founder, rule=mine, text="A remark.")
    invitation, secret = invite(moderator=founder, kb=kb, role=Role.CONTRIBUTOR)
    upload = ordered(kb, founder, ORDERS)
    return {
        "name": NAME,
        "request": ask_for_help(author=user, kb=kb, text="Long cars need help parking").id,
        "webhook": add_webhook(owner=founder, kb=kb, url="http://127.0.0.1:9/hook").id,
        "table": table,
        "correction": correction,
        "upload": upload.id,
        "order": upload.orders.first().id,
        "dismissal": dismiss(author=founder, kb=kb, choices=[("type", "limo"), ("pdc", "yes")]).id,
        "mine": mine.number,
        "invitation": invitation.id,
        "secret": secret,
        "example": add_example(moderator=founder, kb=kb, name="Limo", choices=[("type", "limo")]).id,
        "suggestion": suggest(author=founder, kb=kb, variable="fuel", values=["8l"]).id,
        "token": create_token(user=user, name="Spare")[0].id,
        "import": start_import(user=user, target=Settings("Van"), filename="van.kb", data=CAR.encode()).id,
        "merge": merged(kb).merges.first().number,
        "revision": kb.revision,
        "me": user.username,
    }


@contextmanager
def undone():
    """So that each request meets the same scene."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
