from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone

from benchmarks.app.ports import reserved_port
from community_kb.mail.models import Mail
from community_kb.mail.tasks import GIVE_UP_AFTER, send_mail
from community_kb.operations.forgetting import delete_account
from tests.support.mail_server import MailServer


@pytest.fixture(autouse=True)
def port(db, settings):
    settings.EMAIL_BACKEND = "community_kb.mail.outbox.OutboxBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", reserved_port()
    return settings.EMAIL_PORT


def write_to(*names):
    mail.send_mail("Größe", "Grüße\n.\nA third line", None, [f"{name}@example.org" for name in names])


def test_a_mail_is_sent_once_and_as_written_after_a_pause(port):
    write_to("one")
    send_mail()
    with MailServer(port) as server:
        send_mail()
        assert not server.received
        Mail.objects.update(due_at=timezone.now())
        send_mail()
        send_mail()
    [received] = server.received
    assert (received["Subject"], received.get_content().splitlines()) == (
        "Größe",
        ["Grüße", ".", "A third line"],
    )


def test_a_refused_recipient_holds_up_no_other(port):
    write_to("gone", "full", "a\nb", "fine")
    with MailServer(port, {"gone@example.org": "550 Unknown", "full@example.org": "452 Full"}) as server:
        send_mail()
    assert [received["To"] for received in server.received] == ["fine@example.org"]
    assert list(Mail.objects.values_list("recipient", "attempts")) == [("full@example.org", 1)]


def test_a_mail_is_given_up_when_its_links_have_expired(caplog):
    write_to("one")
    Mail.objects.update(created_at=timezone.now() - GIVE_UP_AFTER - timedelta(seconds=1))
    send_mail()
    assert (Mail.objects.count(), "were dropped" in caplog.text) == (0, True)


def test_a_deleted_account_gets_no_more_mail(outsider):
    write_to("outsider", "other")
    delete_account(user=outsider)
    assert [unsent.recipient for unsent in Mail.objects.all()] == ["other@example.org"]
