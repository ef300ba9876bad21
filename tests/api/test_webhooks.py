import os
import socket
from datetime import datetime, timedelta
from email.utils import format_datetime

import pytest
from django.utils import timezone
from standardwebhooks import WebhookVerificationError

from community_kb.notifications.webhooks.models import Delivery
from community_kb.notifications.webhooks.tasks import PAUSES, send_webhook
from testbed.ports import reserved_port
from tests.support.api import Caller
from tests.support.certificates import trusted_certificate
from tests.support.community import proposal, released
from tests.support.receiver import Receiver


@pytest.fixture
def shop(settings):
    with Receiver() as receiver:
        settings.WEBHOOK_HOSTS = [receiver.host]
        yield receiver


@pytest.fixture
def hook(car, owner, shop):
    return Caller(owner).post("webhooks/", {"url": shop.url}, 201)


def log(owner, hook):
    [delivery] = Caller(owner).get(f"webhooks/{hook['id']}/deliveries/")["results"]
    return delivery["state"], [attempt["outcome"] for attempt in delivery["attempts"]]


def send_when_due():
    Delivery.objects.exclude(due_at=None).update(due_at=timezone.now())
    send_webhook()


def test_a_release_arrives_once_signed_with_the_secret(car, owner, shop, hook):
    released(car, owner, "Größer")
    send_webhook()
    send_when_due()
    [event] = shop.events(hook["secret"])
    assert (event["type"], event["data"]["release"], event["data"]["notes"]) == (
        "release.published",
        1,
        "Größer",
    )
    assert event["data"]["url"].endswith("/api/v1/kbs/car/releases/1/")
    assert log(owner, hook) == ("delivered", ["Answered 204."])
    with pytest.raises(WebhookVerificationError):
        shop.events("whsec_" + "A" * 44)
    assert hook["secret"] not in str([Caller(owner).get(path) for path in ("webhooks/", "audit/")])


def test_a_failure_is_tried_again_later_under_the_same_id_and_no_redirect_is_followed(car, owner, shop, hook):
    shop.statuses += [500, 307]
    released(car, owner)
    send_webhook()
    send_webhook()
    assert log(owner, hook) == ("pending", ["Answered 500."])
    send_when_due()
    send_when_due()
    assert log(owner, hook)[1][1:] == ["Answered 307. Redirects are not followed.", "Answered 204."]
    assert [path for path, _, _ in shop.calls] == ["/hook"] * 3
    assert len({headers["webhook-id"] for _, headers, _ in shop.calls}) == 1


def test_it_gives_up_in_the_end(car, owner, shop, hook):
    shop.statuses += [503] * 20
    Caller(owner).post(f"webhooks/{hook['id']}/deliveries/", status=202)
    for _ in range(15):
        send_when_due()
    assert log(owner, hook) == ("failed", ["Answered 503."] * (len(PAUSES) + 1))


def test_a_host_that_the_operator_took_off_the_list_is_no_longer_called(car, owner, shop, hook, settings):
    released(car, owner)
    settings.WEBHOOK_HOSTS = ["shop.invalid"]
    send_webhook()
    assert (shop.calls, "may not call" in log(owner, hook)[1][0]) == ([], True)


@pytest.mark.parametrize(
    ("hosts", "url", "words"),
    [
        ([], "https://shop.invalid/", "Webhooks are off"),
        (["shop.invalid"], "https://other.invalid/", "may not call other.invalid"),
        (["shop.invalid"], "https://shop.invalid.other.invalid/", "may not call"),
        (["shop.invalid"], "https://shop.invalid:8443/", "may not call shop.invalid:8443"),
        (["shop.invalid"], "https://shop.invalid@other.invalid/", "no user name"),
        (["shop.invalid"], "https://shop.invalid\\@other.invalid/", "no user name"),
        (["shop.invalid"], "ftp://shop.invalid/", "Give an address"),
    ],
)
def test_other_addresses_are_refused_without_connecting(car, owner, settings, monkeypatch, hosts, url, words):
    settings.WEBHOOK_HOSTS = hosts
    monkeypatch.setattr(socket, "getaddrinfo", lambda *asked, **_: pytest.fail(f"It looked up {asked}."))
    assert words in str(Caller(owner).post("webhooks/", {"url": url}, 400))
    assert not car.webhooks.exists()


def test_the_same_address_is_added_once_and_a_removed_one_hears_nothing(car, owner, shop, hook):
    Caller(owner).post("webhooks/", {"url": shop.url}, 400)
    released(car, owner)
    Caller(owner).delete(f"webhooks/{hook['id']}/")
    send_webhook()
    assert shop.calls == []


def deliveries(owner, hook):
    return Caller(owner).get(f"webhooks/{hook['id']}/deliveries/")["results"]


def release_again(car, owner, text):
    proposal(car, owner, text)
    released(car, owner)


def test_410_stops_the_webhook_until_an_owner_resumes_it(car, owner, shop, hook):
    me = Caller(owner)
    shop.statuses += [410]
    released(car, owner)
    release_again(car, owner, "type = limo -> pdc")
    send_webhook()
    release_again(car, owner, "skibag -> pdc")
    send_when_due()

    assert len(shop.calls) == 1
    assert me.get("webhooks/")["results"][0]["stopped_at"]
    assert [delivery["state"] for delivery in deliveries(owner, hook)] == ["failed"] * 3
    assert "Resume it first" in str(me.post(f"webhooks/{hook['id']}/deliveries/", status=400))

    for _ in range(2):
        assert me.post(f"webhooks/{hook['id']}/resumption/", status=200)["stopped_at"] is None
        send_when_due()
    assert [event["data"]["release"] for event in shop.events(hook["secret"])] == [1, 3]
    assert str(me.get("audit/")).count("Resumed a webhook") == 1


def test_resuming_repeats_no_release_that_has_arrived(car, owner, shop, hook):
    shop.statuses += [204, 410]
    released(car, owner)
    Caller(owner).post(f"webhooks/{hook['id']}/deliveries/", status=202)
    send_webhook()
    send_webhook()
    Caller(owner).post(f"webhooks/{hook['id']}/resumption/", status=200)
    assert [delivery["state"] for delivery in deliveries(owner, hook)] == ["failed", "delivered"]


@pytest.fixture
def now(monkeypatch):
    """The clock stands still."""
    moment = timezone.now().replace(microsecond=0) + timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: moment)
    return moment


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("600", 600),
        ("{in_ten_minutes}", 600),
        ("{in_ten_minutes_with_no_zone}", 600),
        ("1", PAUSES[0]),
        ("Sun, 06 Nov 1994 08:49:37 GMT", PAUSES[0]),
        ("9" * 5000, 86_400),
        ("Fri, 31 Dec 9999 23:59:59 GMT", 86_400),
        ("soon", PAUSES[0]),
        ("-600", PAUSES[0]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_retry_after_puts_the_next_attempt_off(car, owner, shop, hook, now, header, seconds):
    later = now + timedelta(minutes=10)
    shop.answer_headers["Retry-After"] = header.format(
        in_ten_minutes=format_datetime(later, usegmt=True), in_ten_minutes_with_no_zone=later.ctime()
    )
    shop.statuses += [429]
    released(car, owner)
    send_webhook()
    [delivery] = deliveries(owner, hook)
    assert datetime.fromisoformat(delivery["due_at"]) == now + timedelta(seconds=seconds)


def test_a_pause_holds_for_the_waiting_messages_and_for_new_ones(car, owner, shop, hook):
    shop.answer_headers["Retry-After"] = "600"
    shop.statuses += [503]
    released(car, owner)
    release_again(car, owner, "type = limo -> pdc")
    send_webhook()
    release_again(car, owner, "skibag -> pdc")
    send_webhook()
    assert len(shop.calls) == 1
    for _ in range(3):
        send_when_due()
    assert [delivery["state"] for delivery in deliveries(owner, hook)] == ["delivered"] * 3


def test_the_operators_netrc_login_is_not_sent(car, owner, shop, hook, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login operator password private")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    released(car, owner)
    send_webhook()
    [(_, headers, _)] = shop.calls
    assert "Authorization" not in headers


@pytest.fixture
def secure_shop(car, settings, tmp_path, monkeypatch):
    """With a certificate from a private authority, which the site trusts."""
    with Receiver(trusted_certificate("REQUESTS_CA_BUNDLE", tmp_path, monkeypatch)) as receiver:
        settings.WEBHOOK_HOSTS = [receiver.host]
        yield receiver


@pytest.fixture
def proxy(monkeypatch):
    for name in ("http_proxy", "https_proxy", "no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with Receiver() as receiver:
        monkeypatch.setenv("HTTP_PROXY", f"http://{receiver.host}")
        monkeypatch.setenv("HTTPS_PROXY", f"http://{receiver.host}")
        yield receiver


def test_a_private_authority_is_trusted_by_requests_ca_bundle_alone(car, owner, secure_shop, monkeypatch):
    hook = Caller(owner).post("webhooks/", {"url": secure_shop.url}, 201)
    released(car, owner)
    with monkeypatch.context() as changed:
        changed.setenv("SSL_CERT_FILE", os.environ["REQUESTS_CA_BUNDLE"])
        changed.delenv("REQUESTS_CA_BUNDLE")
        send_webhook()
    send_when_due()
    assert log(owner, hook)[1] == ["The receiver's certificate was not accepted.", "Answered 204."]


def test_an_https_call_goes_through_the_proxys_tunnel(car, owner, secure_shop, proxy):
    proxy.behind = secure_shop
    hook = Caller(owner).post("webhooks/", {"url": secure_shop.url}, 201)
    released(car, owner)
    send_webhook()
    assert [target for target, _, _ in proxy.calls] == [secure_shop.host]
    assert len(secure_shop.events(hook["secret"])) == 1


def test_an_http_call_goes_to_the_proxy_unless_its_host_is_exempt(car, owner, shop, hook, proxy, monkeypatch):
    proxy.statuses += [502]
    released(car, owner)
    send_webhook()
    monkeypatch.setenv("HTTP_PROXY", f"http://127.0.0.1:{reserved_port()}")
    send_when_due()
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    send_when_due()
    assert [target for target, _, _ in proxy.calls] == [shop.url]
    assert log(owner, hook)[1] == [
        "Answered 502.",
        "This site's proxy could not be reached, or refused the call.",
        "Answered 204.",
    ]
