"""What people said in version 0.2.0 comes to belong to wordings.

That version made the stored database. Rules 1 and 2 are one idea, to which a critic has objected. Rules 3 and
4 are another, which rule 5 has replaced. Rule 7 has replaced rule 6, `type != city`, and with it rules 8 and
9, two attempts to retire that value. A fourth type parts each pair.
"""

import json
import sqlite3
from contextlib import closing

import pytest

from tests.operations.test_upgrade import DATABASES, MIGRATE, installed, shell

SCENE = DATABASES.parent / "upgrades" / "0.2.0-wordings.sql"
FIGURES = "SELECT number, idea, support, score FROM proposals_rule ORDER BY number"
LATER = """
import json
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.variables import editing, retiring
from community_kb.voting.objections import objections_to
from tests.support.community import merged, rule, statuses

kb = KnowledgeBase.objects.get()
the_type = {"moderator": User.objects.get(username="owner"), "kb": kb, "name": "type"}
seen = {"upgraded": statuses(merged(kb))}
retiring.bring_back(**the_type, value="city")
editing.add_values(**the_type, values=["van"])
seen["parted"] = statuses(merged(kb))
seen["objections"] = [objection.reason for objection in objections_to(rule(kb, 2))]
print(json.dumps(seen))
"""
RECOUNT = """
from community_kb.knowledge.models import KnowledgeBase
from community_kb.voting.tally import tally
for kb in KnowledgeBase.objects.all():
    tally(kb, kb.rules.values_list("meaning", flat=True))
"""


def figures(folder):
    with closing(sqlite3.connect(folder / "data" / "db.sqlite3")) as database:
        return database.execute(FIGURES).fetchall()


@pytest.mark.parametrize("dump", [SCENE, *sorted(DATABASES.glob("*.sql"))], ids=lambda dump: dump.stem)
def test_counting_the_votes_again_gives_every_stored_support_and_score(dump, tmp_path):
    installation = installed(dump, tmp_path)
    before = figures(tmp_path)
    shell(installation, MIGRATE + RECOUNT)
    assert figures(tmp_path) == before


def test_a_retirement_holds_again_and_the_rest_stays_with_each_wording(tmp_path):
    seen = json.loads(shell(installed(SCENE, tmp_path), MIGRATE + LATER))
    first_six = ["waiting", "waiting", "replaced", "replaced", "core", "replaced"]
    assert list(seen["upgraded"].values()) == [*first_six, "redundant", "locked", "locked"]
    assert list(seen["parted"].values()) == [*first_six, "core", "withdrawn", "withdrawn"]
    assert seen["objections"] == ["Limos have one."]
