"""Data from each released version must survive every later one.

Before a release, add its database with: python -m tests.operations.test_upgrade
"""

import io
import json
import sqlite3
import tempfile
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest
from django.core.management import call_command

from testbed.site import Installation

DATABASES = Path(__file__).parents[1] / "data" / "databases"
MIGRATE = "from django.core.management import call_command; call_command('migrate', verbosity=0)\n"
READ = """
import json
from django.test import Client
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.worker import take_turn

browser = Client(SERVER_NAME="localhost")
assert browser.login(username="owner", password="a test password")
assert browser.post("/api/v1/kbs/car/merges/").status_code == 202
take_turn(KnowledgeBase.objects.get().id)
routes = ["", "rules/", "rules/7/comments/", "releases/1/rules/"]
print(json.dumps([browser.get(f"/api/v1/kbs/car/{route}").json() for route in routes]))
"""


def shell(installation, script):
    return installation.run("shell", "--no-imports", "-c", script)


def installed(dump, folder):
    (folder / "data").mkdir(parents=True)
    with closing(sqlite3.connect(folder / "data" / "db.sqlite3")) as database:
        database.executescript(dump.read_text(encoding="utf-8"))
    return Installation(folder)


def assert_is_the_scene(output):
    kb, rules, comments, released = json.loads(output)
    assert kb["up_to_date"]
    assert [(rule["status"], rule["score"]) for rule in rules["results"][:9]] == [
        ("locked", 0),
        *[("core", 0)] * 4,
        ("redundant", 0),
        ("core", 2),
        ("conflict", 1),
        ("rejected", 1),
    ]
    assert rules["results"][6]["text"] == "type = limo -> tank = 10l"
    assert comments["results"][0]["text"].startswith('Größe ≠ "size"')
    assert [rule["id"] for rule in released["results"]] == [1, 7, 2, 3, 4, 5]
    assert released["results"][1]["text"] == "type = limo -> fuel = 10l"


@pytest.mark.parametrize("dump", sorted(DATABASES.glob("*.sql")), ids=lambda dump: dump.stem)
def test_an_earlier_versions_database_is_migrated_read_and_merged(dump, tmp_path):
    assert_is_the_scene(shell(installed(dump, tmp_path), MIGRATE + READ))


def test_what_came_with_version_0_2_is_still_there(tmp_path):
    routes = ["orders/summary/", "help-requests/", "webhooks/", "rules/10/objections/", "gaps/dismissals/"]
    script = READ.replace("print(", f"routes = {routes}\nprint(")
    orders, *lists = json.loads(shell(installed(DATABASES / "0.2.0.sql", tmp_path), MIGRATE + script))
    assert (orders["rows"], [found["count"] for found in lists]) == (20, [1, 1, 1, 1])


def test_a_count_that_version_0_2_did_not_know_is_tried_again(tmp_path):
    installation = installed(DATABASES / "0.2.0.sql", tmp_path)
    with closing(sqlite3.connect(tmp_path / "data" / "db.sqlite3")) as database, database:
        [(digits,)] = database.execute("SELECT digits FROM counts_count")
        database.execute("UPDATE counts_count SET digits = ''")
    recount = """
from community_kb.releases.counts.models import Count
from community_kb.releases.counts.tasks import count_merge
from community_kb.merging.models import Merge
count_merge(Merge.objects.filter(core_fingerprint=Count.objects.get().fingerprint).first().id)
print(Count.objects.get())
"""
    assert shell(installation, MIGRATE + recount).strip() == digits


def test_a_sentence_that_version_0_2_stored_is_exported_for_whoever_typed_it(tmp_path):
    """The owner has reworded the author's rule 7 as a sentence."""
    installation = installed(DATABASES / "0.2.0.sql", tmp_path)
    with closing(sqlite3.connect(tmp_path / "data" / "db.sqlite3")) as database, database:
        database.execute("UPDATE proposals_rule SET sentence = 'A limo needs 10l' WHERE id = 7")
        database.execute(
            "INSERT INTO proposals_edit (rule_id, revision, editor_id, kind, at, old_text, new_text)"
            " SELECT id, revision, 1, 'reworded', created_at, text, text FROM proposals_rule WHERE id = 7"
        )
    search = """
from community_kb.accounts.models import User
from community_kb.people.personal_data import export_account
print(*(user for user in User.objects.all() if "A limo needs 10l" in str(export_account(user))))
"""
    assert shell(installation, MIGRATE + search).strip() == "owner"


def test_a_backup_from_before_a_migration_is_migrated_as_it_is_restored(tmp_path):
    backup = str(tmp_path / "backup")
    call = "from django.core.management import call_command as call\n"
    older = f"call('migrate', 'socialaccount', '0004', verbosity=0); call('backup', {backup!r})"
    shell(installed(DATABASES / "0.1.0.sql", tmp_path / "old"), call + older)

    restoring = f"call('restore', {backup!r}); call('migrate', check_unapplied=True, verbosity=0)"
    assert_is_the_scene(shell(Installation(tmp_path), call + restoring + READ))


def test_stored_votes_keep_every_score_and_support(tmp_path):
    """Rules 2 and 6 are one idea.

    The owner opposes it, the author dislikes rule 6, and the voter backs that.
    """
    installation = installed(DATABASES / "0.1.0.sql", tmp_path)
    with closing(sqlite3.connect(tmp_path / "data" / "db.sqlite3")) as database, database:
        votes = [(2, 1, -1), (6, 2, -1), (6, 3, 1)]
        database.executemany(
            "INSERT INTO proposals_vote (kb_id, rule_id, voter_id, value) VALUES (1, ?, ?, ?)", votes
        )
        database.execute("UPDATE proposals_rule SET score = -1 WHERE id = 2")
        before = database.execute(
            "SELECT number, score, support FROM proposals_rule ORDER BY number"
        ).fetchall()
    recount = """
from community_kb.knowledge.models import KnowledgeBase
from community_kb.voting.tally import tally
kb = KnowledgeBase.objects.get()
tally(kb, kb.rules.values_list("meaning", flat=True))
print(list(kb.rules.values_list("number", "score", "support")))
"""
    assert shell(installation, MIGRATE + recount).strip() == str(before)


def test_the_migrations_match_the_models(db):
    output = io.StringIO()
    call_command("makemigrations", check=True, stdout=output)
    assert output.getvalue() == "No changes detected\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        shell(
            Installation(Path(scratch), COMMUNITY_KB_WEBHOOK_HOSTS="127.0.0.1:9"),
            MIGRATE + "from tests.support.scene import set_scene; set_scene()",
        )
        with closing(sqlite3.connect(Path(scratch, "data", "db.sqlite3"))) as made:
            text = "\n".join(made.iterdump()) + "\n"
    (DATABASES / f"{version('community-kb')}.sql").write_text(text, encoding="utf-8")
