import socket

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from redis import Redis

from testbed.ports import reserved_port
from testbed.site import PASSWORD
from tests.support.api import Caller
from tests.support.cluster import RedisServer

ACTIONS = {
    "propose": lambda caller: caller.send("post", "rules/", {"text": "fuel != 4l"}),
    "vote": lambda caller: caller.send("put", "rules/1/vote/", {"value": 1}),
    "check": lambda caller: caller.send("post", "check/", {"text": "fuel != 4l"}),
    "solve": lambda caller: caller.send("post", "configurator/options/", {}),
    "import": lambda caller: caller.send(
        "post", "imports/", {"file": SimpleUploadedFile("more.kb", b"rules\n  fuel != 4l\n")}
    ),
}


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    server = RedisServer(tmp_path_factory.mktemp("redis"))
    yield server
    server.kill()


@pytest.fixture(autouse=True)
def low_limits(settings, redis):
    with Redis.from_url(redis.url) as client:
        client.flushdb()
    keep_counts_at(settings, redis.url)
    settings.RATE_LIMITS = dict.fromkeys(ACTIONS, 2)
    settings.ACCOUNT_RATE_LIMITS = {"login": "4/m/ip", "signup": "2/m/ip", "login_failed": "5/m/ip,2/m/key"}


def keep_counts_at(settings, url):
    settings.CACHES = {"default": settings.CACHES["default"] | {"LOCATION": url}}


def is_told_to_wait(response):
    return response.status_code == 429 and f"again in {response['Retry-After']} s" in response.text


def sign_in(client, name, password="wrong", **request):
    return client.post("/accounts/login/", {"login": name, "password": password}, **request)


@pytest.mark.parametrize("action", ACTIONS)
def test_each_person_has_their_own_limit_for_each_action(action, contributor, outsider):
    hasty, do = Caller(contributor), ACTIONS[action]

    assert all(do(hasty).status_code < 300 for _ in range(2))
    assert is_told_to_wait(do(hasty))
    assert do(Caller(outsider)).status_code < 300
    assert all(other(hasty).status_code < 300 for other in ACTIONS.values() if other is not do)


def test_creating_a_knowledge_base_counts_as_an_import(outsider):
    made = [Caller(outsider).send("post", "/kbs/", {"name": "a", "variables": "a: b, c"}) for _ in range(3)]
    assert [response.status_code for response in made] == [201, 201, 429]


def test_pages_share_the_apis_limit_and_keep_what_was_typed(client, contributor):
    for _ in range(2):
        ACTIONS["propose"](Caller(contributor))
    client.force_login(contributor)
    response = client.post("/kb/car/propose/", {"text": "fuel != 6l"})

    assert is_told_to_wait(response)
    assert "fuel != 6l" in response.text


def test_guessing_one_accounts_password_is_stopped(client, owner, outsider):
    assert [sign_in(client, "owner").status_code for _ in range(2)] == [200, 200]
    assert is_told_to_wait(sign_in(client, "owner", PASSWORD))
    assert sign_in(client, "outsider", PASSWORD).status_code == 302


@pytest.mark.parametrize("name", ["owner", "OWNER", "owner@example.org"])
def test_no_host_address_or_spelling_gives_fresh_tries(client, owner, name):
    assert [sign_in(client, "owner", HTTP_HOST=f"localhost:{port}").status_code for port in (1, 2)] == [
        200,
        200,
    ]
    assert is_told_to_wait(sign_in(client, name, PASSWORD, HTTP_HOST="localhost:3", REMOTE_ADDR="127.0.0.9"))


def test_one_address_cannot_guess_at_many_accounts(client, settings, owner):
    settings.ACCOUNT_RATE_LIMITS = settings.ACCOUNT_RATE_LIMITS | {"login": None}
    assert [sign_in(client, f"name{n}").status_code for n in range(5)] == [200] * 5
    assert is_told_to_wait(sign_in(client, "owner", PASSWORD))
    assert sign_in(client, "owner", PASSWORD, REMOTE_ADDR="127.0.0.9").status_code == 302


def test_sign_in_and_sign_up_are_limited_by_address(client, db):
    assert [sign_in(client, f"name{n}").status_code for n in range(4)] == [200] * 4
    assert is_told_to_wait(sign_in(client, "another"))
    assert [client.post("/accounts/signup/").status_code for _ in range(2)] == [200, 200]
    assert is_told_to_wait(client.post("/accounts/signup/"))


@pytest.mark.parametrize("fault", ["gone", "silent"])
def test_without_redis_people_are_let_through(fault, settings, client, contributor, caplog):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        port = silent.getsockname()[1] if fault == "silent" else reserved_port()
        keep_counts_at(settings, f"redis://127.0.0.1:{port}/0")

        assert [ACTIONS["vote"](Caller(contributor)).status_code for _ in range(4)] == [200] * 4
        assert sign_in(client, "contributor", PASSWORD).status_code == 302
        assert caplog.text.count("The cache fails, so no rate limit applies") == 1
        assert client.get("/healthz").json()["cache"] is False


def test_strangers_share_the_solver_limit_by_their_address_on_pages_and_in_the_api(car, client):
    assert client.get("/kb/car/try/").status_code == Caller().send("get", "rules/1/").status_code == 200
    assert is_told_to_wait(client.get("/kb/car/try/"))
    assert client.get("/kb/car/try/", REMOTE_ADDR="127.0.0.2").status_code == 200
    assert client.get("/kb/car/").status_code == 200
