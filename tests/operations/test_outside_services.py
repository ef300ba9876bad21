"""A Redis or a mail server that misbehaves. The site has only the worker commands of release 0.1.0."""

import json
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
import trustme
from redis import Redis

from testbed.ports import reserved_port
from testbed.site import PASSWORD, Installation, eventually
from tests.support.cluster import COMPOSE, Cluster, RedisServer, frozen, health
from tests.support.mail_server import MailServer
from tests.support.relay import Relay
from tests.support.remote import NEW_RULES, RemoteKb

HEALTH = """
from django.test import Client
print(Client(SERVER_NAME="localhost").get("/healthz").text)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("outside")


@pytest.fixture(scope="module")
def redis(folder):
    server = RedisServer(folder)
    yield server
    server.kill()


@pytest.fixture(scope="module")
def relay(folder, redis):
    """The way to Redis, with a certificate from a private authority."""
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    with Relay(redis.port, tls) as running:
        yield running


@pytest.fixture(scope="module")
def mail_port():
    return reserved_port()


@pytest.fixture(scope="module")
def cluster(folder, redis, relay, mail_port):
    with Cluster(
        folder,
        "",
        copies={},
        redis=redis,
        REDIS_URL=f"rediss://127.0.0.1:{relay.port}/0?ssl_ca_certs={folder / 'ca.pem'}",
        EMAIL_URL=f"smtp://127.0.0.1:{mail_port}",
        COMMUNITY_KB_LEASE_SECONDS="2",
        COMMUNITY_KB_RATE_LIMITS="check=1",
    ) as running:
        yield running


@pytest.fixture(scope="module")
def owner(cluster):
    return cluster.enrol("owner")[0]


@pytest.fixture
def kb(cluster, owner, request):
    yield RemoteKb(owner, request.node.name[5:60].split("[")[0] + str(id(request))[-4:])
    eventually(lambda: health(cluster.url)["status"] == "ok")


def submit(cluster, path, **fields):
    with requests.Session() as browser:
        browser.trust_env, address = False, cluster.url + path
        fields["csrfmiddlewaretoken"] = browser.get(address).cookies["csrftoken"]
        return browser.post(address, fields, allow_redirects=False, timeout=15).status_code


def sign_up(cluster, name):
    fields = {"username": name, "email": f"{name}@example.org", "password1": PASSWORD, "password2": PASSWORD}
    return submit(cluster, "/accounts/signup/", **fields)


def test_with_a_private_authority_merges_run_and_limits_apply(kb, owner):
    checks = [owner.post(kb.path + "check/", json={"text": NEW_RULES[0]}).status_code for _ in range(2)]
    assert checks == [200, 429]


@pytest.mark.parametrize(
    "address", ["127.0.0.1:{port}/0", "localhost:{port}/0?ssl_ca_certs={ca}"], ids=["authority", "name"]
)
def test_neither_broker_nor_cache_trusts_a_wrong_certificate(cluster, relay, folder, address):
    url = "rediss://" + address.format(port=relay.port, ca=folder / "ca.pem")
    _, output, errors = Installation(folder, REDIS_URL=url).attempt("shell", "--no-imports", "-c", HEALTH)
    report = json.loads(output)
    assert (report["status"], report["broker"], report["cache"]) == ("degraded", False, False)
    assert "CERTIFICATE_VERIFY_FAILED" in errors


def test_merging_resumes_after_all_open_connections_go_silent(kb, relay):
    relay.go_silent()
    rule = kb.propose(NEW_RULES[0])
    assert kb.merged()[rule]["status"] == "core"


@pytest.mark.parametrize(
    ("fault", "cure"),
    [
        ("CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0"),
        ("REPLICAOF 127.0.0.1 {port}", "REPLICAOF NO ONE"),
    ],
    ids=["full", "replica"],
)
def test_a_redis_that_takes_no_writes_is_reported_and_outlasted(cluster, kb, redis, fault, cure):
    with Redis.from_url(redis.url) as client:
        client.execute_command(*fault.format(port=reserved_port()).split())
        try:
            rule, report = kb.propose(NEW_RULES[0]), health(cluster.url)
            eventually(lambda: not health(cluster.url)["merging"])
        finally:
            client.execute_command(*cure.split())

    assert (report["status"], report["broker"], report["cache"]) == ("degraded", False, False)
    assert kb.merged()[rule]["status"] == "core"


@pytest.mark.parametrize(("service", "queue"), [("jobs", "default"), ("merges", "merges")])
def test_a_missing_worker_is_reported_and_its_messages_expire(cluster, kb, redis, service, queue):
    with frozen(cluster.services[service]), Redis.from_url(redis.url) as client:
        kb.propose(NEW_RULES[0])
        report = eventually(lambda: (now := health(cluster.url))["status"] != "ok" and now)
        waiting = [json.loads(message)["headers"] for message in client.lrange(queue, 0, -1)]

    assert (report["status"], report["broker"], report["merging"]) == ("degraded", True, False)
    assert waiting
    assert all(headers["expires"] for headers in waiting)


def test_mail_waits_while_its_server_is_down_or_hangs_and_merges_go_on(cluster, kb, mail_port):
    assert not any("mail" in service.get("command", ()) for service in COMPOSE["services"].values())
    assert submit(cluster, "/accounts/password/reset/", email="owner@example.org") == 302
    with socket.create_server(("127.0.0.1", mail_port)) as hanging, hanging.accept()[0]:
        with ThreadPoolExecutor() as pool:
            assert list(pool.map(lambda n: sign_up(cluster, f"new{n}"), range(4))) == [302] * 4
        rule = kb.propose(NEW_RULES[0])
        assert kb.merged()[rule]["status"] == "core"
        assert health(cluster.url)["oldest_unsent_mail_seconds"] is not None
        hanging.setblocking(False)
        with pytest.raises(BlockingIOError):  # No second process has been drawn in.
            hanging.accept()

    with MailServer(mail_port) as server:
        eventually(lambda: health(cluster.url)["oldest_unsent_mail_seconds"] is None)
    names = ["new0", "new1", "new2", "new3", "owner"]
    assert sorted(mail["To"] for mail in server.received) == [f"{name}@example.org" for name in names]
