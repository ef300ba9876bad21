"""A small site with something in every table, for backups and upgrades."""

from allauth.account.models import EmailAddress

from community_kb.accounts.services import create_token
from community_kb.knowledge.models import Role
from community_kb.moderation.corrections import correct
from community_kb.moderation.examples import add_example
from community_kb.notifications.webhooks.services import add_webhook
from community_kb.orders.dismissals import dismiss
from community_kb.people.invitations import invite
from community_kb.people.suspensions import suspend
from community_kb.proposals.comments import add_comment
from community_kb.proposals.help_requests import ask_for_help
from community_kb.releases.counts.tasks import count_merge
from community_kb.releases.publishing import publish
from community_kb.transfer.tasks import start_import
from community_kb.variables.editing import add_values, rename
from community_kb.variables.suggestions import suggest
from community_kb.voting.objections import object_to
from community_kb.voting.votes import cast_vote
from tests.support.community import CAR, ORDERS, act, kb_from, merged, ordered, person, proposal

AWKWARD = 'Größe ≠ "size" \\ 🚗\nA second line\u2028<b>'


def set_scene():
    owner, author, voter, spammer = map(person, ("owner", "author", "voter", "spammer"))
    EmailAddress.objects.create(user=owner, email=owner.email, verified=True, primary=True)
    create_token(user=owner, name="A script")
    kb = kb_from(CAR, owner)
    invite(moderator=owner, kb=kb, role=Role.MODERATOR)
    add_example(moderator=owner, kb=kb, name="Town car", choices=[("type", "city")])
    rule = proposal(kb, author, "type = limo -> fuel = 10l", AWKWARD)
    add_comment(author=voter, rule=rule, text=AWKWARD)
    cast_vote(voter=voter, rule=rule, value=1)
    cast_vote(voter=spammer, rule=rule, value=-1)
    suspend(moderator=owner, kb=kb, person=spammer, reason="Votes everything down.")
    proposal(kb, author, "type != city")
    act(kb, owner, "reject", proposal(kb, voter, "fuel != 6l").number)
    act(kb, owner, "lock", 1)
    ordered(kb, owner, ORDERS.replace("A-1", "Größe ≠ 🚗").replace("limo,6l", "limo,10l"))
    dismiss(author=voter, kb=kb, choices=[("type", "combi"), ("skibag", "yes")])
    enforced = proposal(kb, author, "fuel = 4l -> not skibag")
    object_to(voter=voter, rule=enforced, reason=AWKWARD, counter_example=[("fuel", "4l"), ("skibag", "yes")])
    ask_for_help(author=voter, kb=kb, text=AWKWARD)
    suggest(author=voter, kb=kb, variable="colour", values=["red", "blue"])
    add_webhook(owner=owner, kb=kb, url="http://127.0.0.1:9/hook")
    publish(moderator=owner, kb=merged(kb), merge=kb.merges.first(), notes=AWKWARD)
    count_merge(kb.merges.first().id)
    rename(moderator=owner, kb=kb, name="fuel", value=None, to="tank")
    add_values(moderator=owner, kb=kb, name="tank", values=["12l"])
    correct(author=author, rule=enforced, text="tank = 4l and pdc -> not skibag")
    start_import(user=author, target=kb, filename="more.kb", data="rules\n  tank != 4l\n".encode("utf-16"))
    sheet = kb.imported_sheets.create(
        is_settled=True,
        filename="guide.csv",
        edition=1,
        outline={"name": "guide", "kind": "rule_list", "header": ["rule"], "clues": [], "legend": {}},
        answers={},
        contents={"options": [], "statements": [], "sections": [], "models": []},
        version=kb.vocabulary_id,
    )
    sheet.origins.create(rule=enforced)
    kb.settled_rows.create(words="A ski bag needs the small tank", rule=enforced)
    return merged(kb)
