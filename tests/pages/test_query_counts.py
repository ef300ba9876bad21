"""A page asks the database as often for a long list as for a short one."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from community_kb.knowledge.settings import change_settings
from community_kb.moderation.examples import add_example
from community_kb.proposals.comments import add_comment
from community_kb.releases.publishing import publish
from community_kb.variables.suggestions import suggest
from community_kb.voting.votes import cast_vote
from tests.support.community import act, kb_from, merged, ordered, person, proposal

VARIABLES = "variables\n  a: yes, no\n  b: yes, no\n  c: yes, no\n  n: 0..40\n"
DESK = (
    "",
    "pruned/",
    "core/",
    "held/",
    "conflicts/",
    "waiting/",
    "rejected/",
    "examples/",
    "orders/?show=possible",
    "orders/?show=unknown",
    "orders/uploads/",
    "people/",
    "audit/",
)
IN_A_KB = [
    "",
    "vote/",
    "gaps/",
    "rules/1/",
    "variables/",
    "releases/",
    "releases/1/",
    "releases/new/",
    "releases/compare/",
]
PATHS = ["/", "/me/", "/me/rules/", "/me/notifications/"]
PATHS += [f"/kb/big/{path}" for path in [*IN_A_KB, *(f"desk/{page}" for page in DESK)]]


def grow(kb, owner, n):
    """One more of everything that a page lists."""
    someone = person(f"person-{n}")
    for text in (
        f"n = {n} -> a",
        f"a or n != {n}",
        f"n = {n} and b -> a",
        f"n != {n + 20}",
        f"n = {n} and not a",
    ):
        add_comment(author=owner, rule=proposal(kb, someone, text), text="Why?")
    add_comment(author=someone, rule=kb.rules.get(number=1), text="Because.")
    cast_vote(voter=someone, rule=proposal(kb, owner, f"n = {n} -> c"), value=-1)
    act(kb, owner, "reject", proposal(kb, owner, f"n = {n} -> b").number)
    add_comment(author=someone, rule=proposal(kb, owner, f"n = {n} and c -> a"), text="Yes.")
    suggest(author=someone, kb=kb, variable=f"new-{n}", values=["x"])
    add_example(moderator=owner, kb=kb, name=f"Example {n}", choices=[("n", str(n))])
    ordered(kb, owner, f"n,a,b\n{n},yes,no\n{n + 10},no,yes\n{n + 50},,\n", f"{n}.csv")
    publish(moderator=owner, kb=merged(kb), merge=kb.merges.first())
    kb_from(VARIABLES, owner, f"other-{n}")


def counts(client):
    found = {}
    for path in PATHS:
        client.get(path)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200, path
        found[path] = len(queries)
    return found


def test_query_counts_do_not_grow_with_the_lists(client, owner):
    kb = kb_from(VARIABLES, owner, "big")
    change_settings(owner=owner, kb=kb, description="It grows.")
    client.force_login(owner)
    for n in (1, 2):
        grow(kb, owner, n)
    short = counts(client)
    for n in (3, 4, 5):
        grow(kb, owner, n)
    assert counts(client) == short
