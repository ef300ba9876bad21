import gzip
import json

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.core.serializers import serialize

from community_kb.accounts.models import User
from community_kb.notifications.mail.models import Mail
from testbed.site import Installation
from tests.support.scene import set_scene

pytestmark = pytest.mark.django_db(transaction=True)

# Django's own serializer is the judge of what is in a database.
DUMP = """
from django.apps import apps
from django.core.serializers import serialize
rows = [row for model in apps.get_models() for row in model._base_manager.order_by("pk")]
print(json.dumps(serialize("python", rows), default=str, sort_keys=True))
"""
WRITE = """
from community_kb.merging.worker import take_turn
from community_kb.proposals.writing import propose
kb = KnowledgeBase.objects.get()
rule = propose(author=User.objects.create_user("newcomer"), kb=kb, text="type = combi -> tank = 10l").rule
take_turn(kb.id)
print(kb.rules.get(id=rule.id).status)
"""


@pytest.fixture
def backup(tmp_path):
    set_scene()
    call_command("backup", tmp_path / "backup")
    return tmp_path / "backup"


def everything():
    rows = [row for model in apps.get_models() for row in model._base_manager.order_by("pk")]
    return json.loads(json.dumps(serialize("python", rows), default=str))


def test_unsent_mail_is_left_out(db, tmp_path):
    Mail.objects.create(recipient="owner@example.org", body="A link that resets a password")
    call_command("backup", tmp_path / "backup")
    assert b"resets a password" not in gzip.decompress((tmp_path / "backup").read_bytes())


def test_everything_comes_back_from_sqlite_through_postgresql_to_sqlite(backup, postgres, tmp_path):
    original = everything()
    ours = {model._meta.label_lower for model in apps.get_models() if "community_kb" in model.__module__}
    assert ours - {row["model"] for row in original} == {"mail.mail", "mail.delivery", "webhooks.sender"}

    for name, url in [("postgresql", postgres.create("restored")), ("sqlite", "")]:
        copy = Installation(tmp_path / name, DATABASE_URL=url)
        script = f"""
import json
from django.core.management import call_command
call_command("restore", {str(backup)!r})
call_command("backup", {str(backup := tmp_path / f"from-{name}")!r})
{DUMP}{WRITE}"""
        dump, status = copy.run("shell", "--verbosity=0", "-c", script).splitlines()
        assert json.loads(dump) == original
        assert status == "core"


def test_a_backup_is_private_and_overwrites_nothing(backup):
    assert backup.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", backup)
    with pytest.raises(CommandError, match="No such file or directory"):
        call_command("backup", backup.with_name("missing") / "backup")


def test_a_database_in_use_is_left_alone(backup):
    User.objects.create_user("newcomer")
    before = everything()
    with pytest.raises(CommandError, match="in use"):
        call_command("restore", backup)
    assert everything() == before


def _from_a_newer_version(data):
    return gzip.compress(
        gzip.decompress(data).replace(b'"migrations": [', b'"migrations": [["merging", "9999"], ')
    )


def test_a_spoiled_backup_restores_nothing(backup):
    data = backup.read_bytes()
    call_command("flush", interactive=False)
    before = everything()
    for spoiled, message in [
        (data[:-20], "damaged or cut short"),
        (data[:-8] + bytes(8), "damaged or cut short"),
        (b"variables\n", "not a backup"),
        (b"", "not a backup"),
        (gzip.compress(b"[1]\n"), "not a backup"),
        (_from_a_newer_version(data), "newer version"),
    ]:
        backup.write_bytes(spoiled)
        with pytest.raises(CommandError, match=message):
            call_command("restore", backup)
        assert everything() == before
