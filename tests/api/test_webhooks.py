import socket

import pytest
from django.utils import timezone
from standardwebhooks import WebhookVerificationError

from community_kb.webhooks.models import Delivery
from community_kb.webhooks.tasks import PAUSES, send_webhook
from tests.support.api import Caller
from tests.support.community import released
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
