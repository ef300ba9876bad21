"""Faults on real processes: two web servers, two merge workers and two schedulers, behind a proxy."""

import contextlib
import re
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
import requests
from celery import Celery
from redis import Redis

from testbed.site import PASSWORD, eventually
from tests.support.cluster import Cluster, frozen, health
from tests.support.remote import NEW_RULES, TOO_HARD, RemoteKb, answer

FROM_THE_PROXY = {"Host": "kb.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
CHECKS_A_MINUTE = 6


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, postgres):
    with Cluster(
        tmp_path_factory.mktemp("cluster"),
        postgres.create("cluster"),
        copies={"web": 2, "merges": 2, "scheduler": 2},
        COMMUNITY_KB_URL="https://kb.example.org",
        COMMUNITY_KB_LEASE_SECONDS="2",
        COMMUNITY_KB_RATE_LIMITS=f"check={CHECKS_A_MINUTE}",
    ) as running:
        yield running


@pytest.fixture(scope="module")
def people(cluster):
    """They take turns at the web servers."""
    clients = cluster.enrol(*(f"person{n}" for n in range(20)))
    for n, client in enumerate(clients):
        client.url = cluster.urls[n % 2]
        client.headers.update(FROM_THE_PROXY)
    return clients


@pytest.fixture
def kb(people, request):
    return RemoteKb(people[0], request.node.name[5:60])


def test_many_people_vote_at_once_and_each_clicks_twice(kb, people):
    rule = kb.propose(NEW_RULES[0])
    voters = people[1:]
    with ThreadPoolExecutor(2 * len(voters)) as pool:
        list(pool.map(lambda voter: kb.vote(rule, 1, voter), [*voters, *voters]))
        repeated = set(pool.map(lambda _: kb.propose(NEW_RULES[1]), range(6)))

    rules = kb.merged()
    assert (rules[rule]["score"], rules[rule]["support"], rules[rule]["status"]) == (20, 20, "core")
    assert [rules[number]["score"] for number in repeated] == [1]


def test_a_task_delivered_many_times_to_two_workers_merges_once(cluster, kb):
    with psycopg.connect(cluster.environment["DATABASE_URL"]) as database:
        [key] = database.execute(
            "SELECT id FROM knowledge_knowledgebase WHERE slug = %s", [kb.slug]
        ).fetchone()
    with frozen(cluster.services["merges"]), Celery(broker=cluster.redis.url, set_as_current=False) as sender:
        rule = kb.propose(NEW_RULES[0])
        for _ in range(10):
            sender.send_task("community_kb.merging.tasks.merge_kb", [key], queue="merges")

    assert kb.merged()[rule]["status"] == "core"
    with Redis.from_url(cluster.redis.url) as redis:
        eventually(lambda: not redis.llen("merges"))
    assert len(kb.merges()) == 2


def test_either_scheduler_is_enough(cluster, kb):
    for scheduler, text in zip(cluster.services["scheduler"], NEW_RULES, strict=False):
        with scheduler.frozen():
            rule = kb.propose(text)
            assert kb.merged()[rule]["status"] == "core"


def test_a_worker_killed_in_a_merge_leaves_no_trace(cluster, kb):
    doomed, other = cluster.services["merges"]
    with other.frozen():
        hard = kb.begin_slow_merge()
        doomed.kill()
        assert len(kb.merges()) == 1
        kb.assert_whole()
        kb.withdraw(hard)
        rule = kb.propose(NEW_RULES[0])

    assert kb.merged()[rule]["status"] == "core"
    doomed.start()


def test_a_rule_that_is_too_hard_is_held_and_holds_up_nothing(cluster, kb, people):
    neighbour = RemoteKb(people[1], "neighbour")
    with frozen(cluster.services["merges"]):  # So that one merge meets both.
        hard, easy = kb.propose(TOO_HARD), kb.propose(NEW_RULES[0])
    elsewhere = neighbour.propose(NEW_RULES[0])

    assert neighbour.merged()[elsewhere]["status"] == "core"
    rules = kb.merged()
    assert (rules[hard]["status"], rules[hard]["is_undecided"], rules[easy]["status"]) == (
        "held",
        True,
        "core",
    )
    assert not kb.merges()[-1]["proven"]


def test_a_stuck_large_merge_holds_up_neither_small_ones_nor_imports(cluster, kb, people):
    text = "variables\n  a: yes, no\n  b: yes, no\nrules\n" + "  a -> b  # One of many copies.\n" * 5001
    with frozen(cluster.services["slow-merges"]):
        answer(people[0].post("kbs/", data={"name": "large"}, files={"file": ("large.kb", text)}), 201)
        job = answer(people[0].post("kbs/large/imports/", files={"file": ("more.kb", text)}), 201, 202)
        rule = kb.propose(NEW_RULES[0])

        assert kb.merged()[rule]["status"] == "core"
        eventually(lambda: answer(people[0].get(f"imports/{job['id']}/"))["step"] == "preview")
        assert not answer(people[0].get("kbs/large/"))["up_to_date"]
    people[0].await_merge("large")


def test_an_old_merge_that_ends_after_a_newer_one_is_dropped(cluster, kb):
    other, slow = cluster.services["merges"]
    with contextlib.ExitStack() as stalled:
        with other.frozen():
            hard = kb.begin_slow_merge()
            stalled.enter_context(slow.frozen())
        kb.withdraw(hard)
        kb.propose(NEW_RULES[0])
        newer = kb.merged(), kb.merges()
        dropped = slow.output.count("result was dropped")

    eventually(lambda: slow.output.count("result was dropped") > dropped)
    assert (kb.rules(), kb.merges()) == newer


def test_limits_are_shared_between_web_servers(cluster, kb, people):
    asker, statuses = people[2], []
    for url in cluster.urls * (CHECKS_A_MINUTE // 2 + 1):
        asker.url = url
        response = asker.post(kb.path + "check/", json={"text": NEW_RULES[0]})
        statuses.append(response.status_code)

    assert statuses == [200] * CHECKS_A_MINUTE + [429, 429]
    assert 1 <= int(response.headers["Retry-After"]) <= 60


def test_behind_a_proxy_cookies_are_secure_and_plain_http_is_sent_on(cluster, people):
    with requests.Session() as browser:
        browser.trust_env, address = False, f"{cluster.url}/accounts/login/"
        plain = browser.get(address, allow_redirects=False)
        form = browser.get(address, headers=FROM_THE_PROXY)
        token = re.search(r"csrftoken=(\w+)", form.headers["Set-Cookie"])[1]
        signed_in = browser.post(
            address,
            {"login": "person1", "password": PASSWORD, "csrfmiddlewaretoken": token, "next": "/healthz"},
            headers=FROM_THE_PROXY | {"Cookie": f"csrftoken={token}", "Origin": "https://kb.example.org"},
            allow_redirects=False,
        )

    assert signed_in.status_code == 302
    assert plain.headers["Location"] == "https://kb.example.org/accounts/login/"
    secure = {cookie.name for cookie in signed_in.cookies if cookie.secure}
    assert secure >= {"csrftoken", "sessionid"}
    assert "max-age=31536000" in signed_in.headers["Strict-Transport-Security"]


def test_the_deployment_check_is_clean(cluster):
    assert "no issues" in cluster.run("check", "--deploy", "--fail-level=WARNING")


def test_the_database_crashes_among_writes_and_a_merge(cluster, postgres, kb, people):
    hard, acknowledged = kb.begin_slow_merge(), {}

    def propose(author, text):
        response = author.post(kb.path + "rules/", json={"text": text})
        if response.status_code == 201:
            acknowledged[response.json()["id"]] = text

    with ThreadPoolExecutor(3) as pool:
        writes = pool.map(propose, people, NEW_RULES)
        eventually(lambda: acknowledged)
        postgres.crash()
        list(writes)
    report = health(cluster.url)
    postgres.start()
    kb.withdraw(hard)

    assert (report["status"], report["database"]) == ("down", False)
    rules = kb.merged()
    assert {n: (rules[n]["text"], rules[n]["score"], rules[n]["status"]) for n in acknowledged} == {
        n: (text, 1, "core") for n, text in acknowledged.items()
    }


def test_without_redis_people_carry_on_and_merging_resumes_when_it_is_back_empty(cluster, kb, people):
    cluster.redis.kill()
    rule = kb.propose(NEW_RULES[0])
    kb.vote(rule, 1, people[1])
    answer(people[0].post(kb.path + "merges/"), 202)
    waiting, report = kb.rules()[rule], health(cluster.url)
    cluster.redis.start()

    assert (waiting["status"], waiting["score"]) == ("pending", 2)
    assert (report["status"], report["broker"]) == ("degraded", False)
    assert report["oldest_unmerged_seconds"] is not None
    assert kb.merged()[rule]["status"] == "core"
    assert health(cluster.url)["status"] == "ok"
