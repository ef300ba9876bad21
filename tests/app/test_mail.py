from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone

from community_kb.notifications.mail.models import Mail
from community_kb.notifications.mail.tasks import GIVE_UP_AFTER, send_mail
from community_kb.people.forgetting import delete_account
from community_kb.runtime import environment
from testbed.ports import reserved_port
from tests.support.certificates import trusted_certificate
from tests.support.mail_server import MailServer


@pytest.fixture(autouse=True)
def port(db, settings):
    settings.EMAIL_BACKEND = "community_kb.notifications.mail.outbox.OutboxBackend"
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


def is_waiting(client):
    return client.get("/healthz").json()["oldest_unsent_mail_seconds"] is not None


def send_when_due():
    Mail.objects.update(due_at=timezone.now())
    send_mail()


@pytest.mark.parametrize(
    "reply",
    [
        "504 5.5.2 <community-kb@localhost>: Sender address rejected: need fully-qualified address",
        "554 5.7.1 <one@example.org>: Relay access denied",
        "530 5.7.0 Authentication required",
        "550 5.7.1 Unable to deliver",
        "550 5.1.0 <community-kb@localhost>: Sender address rejected: User unknown",
        "553 5.1.8 Domain not found",
        "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
        "550 relay not permitted",
        "550 Sender verify failed",
        "550 SMTP AUTH is required for message submission on port 587",
        "550 Access denied - Invalid HELO name",
        "553 sorry, that domain isn't in my list of allowed rcpthosts",
        "554 Client host [5.1.1.4] refused",
        "450 4.1.1 <one@example.org>: Recipient address rejected: unverified address",
    ],
)
def test_a_refusal_that_the_operator_can_mend_keeps_the_mail(port, client, caplog, reply):
    write_to("one")
    with MailServer(port, {"one@example.org": reply}) as server:
        send_mail()
        assert is_waiting(client)
        assert reply[4:] in caplog.text
        server.refusals.clear()
        send_when_due()
    assert [received["To"] for received in server.received] == ["one@example.org"]
    assert not is_waiting(client)


@pytest.mark.parametrize(
    "reply",
    [
        "550 5.1.1 <one@example.org>: Recipient address rejected: User unknown in relay recipient table",
        "550 5.1.2 Host unknown",
        "501 5.1.3 Bad recipient address syntax",
        "550 <relay@example.org>: No such user",
        "551 User not local",
        "553 Mailbox name not allowed",
    ],
)
def test_mail_to_a_mailbox_that_does_not_exist_is_dropped(port, reply):
    write_to("one")
    with MailServer(port, {"one@example.org": reply}):
        send_mail()
    assert not Mail.objects.exists()


def test_waiting_mail_goes_out_under_the_corrected_sender(port, settings):
    settings.DEFAULT_FROM_EMAIL = "Rules, Inc. kb@"
    write_to("one")
    with MailServer(port) as server:
        send_mail()
        settings.DEFAULT_FROM_EMAIL = "kb@example.org"
        send_when_due()
    assert [received["From"] for received in server.received] == ["kb@example.org"]


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """A server's certificate, from a private authority that the site trusts."""
    return trusted_certificate("SSL_CERT_FILE", tmp_path, monkeypatch)


def use_url(url, settings, monkeypatch):
    monkeypatch.setenv("EMAIL_URL", url)
    for name, value in environment.mail().items():
        if name != "EMAIL_BACKEND":
            setattr(settings, name, value)


@pytest.mark.parametrize(
    ("scheme", "option"), [("smtps", "ssl_context"), ("smtp+ssl", "ssl_context"), ("smtp+tls", "tls_context")]
)
def test_each_scheme_speaks_its_kind_of_tls_to_a_trusted_server(
    port, tls, settings, monkeypatch, scheme, option
):
    use_url(f"{scheme}://127.0.0.1:{port}", settings, monkeypatch)
    with MailServer(port, **{option: tls}) as server:
        write_to("trusting")
        send_mail()
        monkeypatch.delenv("SSL_CERT_FILE")
        write_to("wary")
        send_mail()
    assert [received["To"] for received in server.received] == ["trusting@example.org"]


def test_smtps_to_a_server_with_starttls_keeps_the_mail_and_names_the_remedy(
    port, tls, settings, monkeypatch, caplog
):
    use_url(f"smtps://127.0.0.1:{port}", settings, monkeypatch)
    write_to("one")
    with MailServer(port, tls_context=tls):
        send_mail()
    assert Mail.objects.count() == 1
    assert "begin EMAIL_URL with smtp+tls://" in caplog.text


def test_a_mail_is_given_up_when_its_links_have_expired(caplog):
    write_to("one")
    Mail.objects.update(created_at=timezone.now() - GIVE_UP_AFTER - timedelta(seconds=1))
    send_mail()
    assert (Mail.objects.count(), "were dropped" in caplog.text) == (0, True)


def test_a_deleted_account_gets_no_more_mail(outsider):
    write_to("outsider", "other")
    delete_account(user=outsider)
    assert [unsent.recipient for unsent in Mail.objects.all()] == ["other@example.org"]
