"""A longer list costs no more queries."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from community_kb.knowledge.models import Role
from community_kb.knowledge.settings import Settings
from community_kb.moderation.examples import add_example
from community_kb.orders.dismissals import dismiss
from community_kb.people import invitations, roles
from community_kb.proposals.comments import add_comment
from community_kb.proposals.writing import edit
from community_kb.transfer.creating import create_from_variables
from community_kb.variables import editing
from community_kb.variables.suggestions import suggest
from community_kb.voting.objections import object_to
from tests.support.api import Caller
from tests.support.community import act, kb_from, ordered, person, proposal, released, rule, vote

LISTS = [
    *("/kbs/", "/me/rules/", "/me/notifications/", "/me/tokens/"),
    *("rules/", "rules/1/history/", "rules/1/comments/", "ideas/", "needs-my-vote/", "suggestions/"),
    *("desk/rules/", "desk/groups/", "examples/", "merges/", "merges/{merge}/unbacked/"),
    *("orders/", "orders/uploads/", "orders/unknown-values/", "gaps/dismissals/", "rules/1/objections/"),
    *("releases/", "releases/{release}/rules/", "people/", "invitations/", "audit/"),
]


def grow(kb, owner, n):
    """Adds something to every list, from a person of its own."""
    someone, name = person(f"person{n}"), f"extra{n}"
    roles.set_role(actor=owner, kb=kb, person=someone, role=Role.MODERATOR)
    invitations.invite(moderator=someone, kb=kb, role=Role.CONTRIBUTOR)
    editing.add_variable(moderator=someone, kb=kb, name=name, values=["yes", "no"])
    for text in (f"{name} -> pdc", f"{name} and skibag -> pdc", f"not {name}"):
        proposal(kb, someone, text)
    proposal(kb, owner, f"{name} and not {name}")
    vote(kb, someone, proposal(kb, owner, f"{name} -> fuel = 6l").number, -1)
    edit(editor=someone, rule=rule(kb, 1), text=f"4-wheel -> type = xdrive # {n}")
    act(kb, someone, "lock" if n % 2 else "unlock", 1)
    add_comment(author=someone, rule=rule(kb, 1), text="A remark.")
    suggest(author=someone, kb=kb, variable=f"wish{n}", values=["a"])
    add_example(moderator=someone, kb=kb, name=name, choices=[("type", "limo")])
    create_from_variables(owner=someone, settings=Settings(name), variables="a: b")
    ordered(kb, someone, f"type,skibag\ncity,yes\nlimo,no\n{name},no\n", f"{name}.csv")
    dismiss(author=someone, kb=kb, choices=[(name, "yes"), ("type", "limo")])
    object_to(voter=someone, rule=rule(kb, 1), reason="A reason.")
    Caller(owner)
    return released(kb, someone)


def measured(me, release):
    found = {}
    for path in LISTS:
        address = path.format(merge=release.merge.number, release=release.number)
        me.get(address)  # The first use of a token, and of the variables, costs a query.
        with CaptureQueriesContext(connection) as queries:
            found[path] = len(me.get(address)["results"]), len(queries)
    return found


def test_every_list(car, owner):
    me = Caller(owner)
    short = measured(me, grow(car, owner, 1))
    grow(car, owner, 2)
    long = measured(me, grow(car, owner, 3))
    assert [path for path in LISTS if not 0 < short[path][0] < long[path][0]] == []
    assert {path: long[path][1] for path in LISTS} == {path: short[path][1] for path in LISTS}


def test_a_bulk_decision(owner):
    def queries_for(size):
        kb_from("variables\n a: yes, no\n b: yes, no\nrules\n" + " a or b\n" * size, owner, f"kb{size}")
        me = Caller(owner)
        with CaptureQueriesContext(connection) as queries:
            done = me.post(f"/kbs/kb{size}/decisions/", {"action": "confirm", "filter": {"queue": "pruned"}})
        assert len(done["rules"]) == size - 1
        return len(queries)

    assert queries_for(3) == queries_for(40)
