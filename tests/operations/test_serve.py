"""`community-kb serve` on its embedded parts, run from a built wheel outside the checkout."""

import signal
import socket
import sqlite3
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psutil
import pytest
import requests

from testbed.site import Installation, Site, eventually
from tests.support.cluster import health
from tests.support.remote import NEW_RULES, RemoteKb

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=ROOT, check=True)
    [wheel] = folder.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(folder / "packages")
    (folder / "packages" / "community_kb" / "static" / "site.css").write_text("/* from the wheel */")
    return folder / "packages"


@pytest.fixture(scope="module")
def site(tmp_path_factory, installed):
    # A name that no socket's URL could hold.
    folder = tmp_path_factory.mktemp("serve") / "données #1"
    folder.mkdir()
    with Site(folder, PYTHONPATH=str(installed), COMMUNITY_KB_LEASE_SECONDS="2") as running:
        yield running


@pytest.fixture(scope="module")
def people(site):
    return site.enrol("owner", "voter")


def family(site):
    return psutil.Process(site.process.pid).children(recursive=True)


def alive(processes):
    def is_alive(process):
        try:
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(is_alive, processes))


def test_the_wheel_holds_every_file_of_the_app(installed):
    def files(root, *folders):
        paths = (path.relative_to(root) for folder in folders for path in (root / folder).rglob("*"))
        return {
            path
            for path in paths
            if (root / path).is_file()
            and not any(part[0] == "." or part == "__pycache__" for part in path.parts)
        }

    shipped = files(installed, "analysis", "community_kb")
    assets = {"community_kb" / path for path in files(ROOT, "templates", "static")}
    assert shipped == files(ROOT, "analysis", "community_kb") | assets
    assert {".html", ".css"} <= {path.suffix for path in assets}


def test_it_merges_and_serves_the_wheels_files_with_a_quiet_console(site, people):
    kb = RemoteKb(people[0], "quiet")
    rule = kb.propose(NEW_RULES[0])

    assert kb.merged()[rule]["status"] == "core"
    assert health(site.url) == {
        "status": "ok",
        "database": True,
        "broker": True,
        "cache": True,
        "merging": True,
        "merges_agree": True,
        "oldest_unmerged_seconds": None,
        "oldest_unsent_mail_seconds": None,
    }
    assert list(filter(None, site.output.splitlines())) == [
        f"Community KB is running at {site.url}/",
        f"Data is kept in {(site.folder / 'data').resolve()}. Press Ctrl-C to stop.",
    ]
    with requests.Session() as browser:
        browser.trust_env = False
        assert browser.get(f"{site.url}/static/site.css").text == "/* from the wheel */"
        assert browser.get(f"{site.url}/accounts/login/").status_code == 200


def test_a_busy_port_and_a_busy_folder_each_get_a_message(site, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, ThreadPoolExecutor() as pool:
        port = taken.getsockname()[1]
        busy_port = pool.submit(Installation(tmp_path).attempt, "serve", f"--port={port}")
        busy_folder = pool.submit(site.attempt, "serve", "--port=0")
        for attempt, message in [
            (busy_port, f"Port {port} is already in use"),
            (busy_folder, "Another `serve`"),
        ]:
            code, output, errors = attempt.result()
            assert (code, output, errors.count("\n")) == (1, "", 1)
            assert message in errors


def test_a_broker_that_dies_is_started_again(site, people):
    [broker] = [process for process in family(site) if "valkey" in process.name()]
    broker.kill()
    kb = RemoteKb(people[0], "after-the-broker")

    assert kb.merged()[1]["status"] == "core"
    assert "The broker stopped, and is started again." in site.output


def test_killed_in_a_merge_it_leaves_no_process_and_starts_again_with_nothing_lost(site, people):
    kb = RemoteKb(people[0], "killed")
    hard = kb.begin_slow_merge()
    rule = kb.propose(NEW_RULES[0])
    kb.vote(rule, 1, people[1])
    kb.withdraw(hard)
    children, port = family(site), site.port

    site.process.kill()
    site.process.wait()
    site.__enter__()

    assert len(children) >= 6
    assert (alive(children), site.port) == ([], port)
    after = kb.merged()[rule]
    assert (after["status"], after["score"]) == ("core", 2)


def test_a_backup_made_among_writes_is_of_one_instant(site, people, tmp_path):
    kb, copy = RemoteKb(people[0], "busy"), Installation(tmp_path)
    backup = site.start("backup", tmp_path / "backup")
    written = 0
    while backup.poll() is None and written < 1000:
        written += 1
        kb.propose(f"pigeon2 = {written % 12 + 1} -> atmost({written}, pigeon3 = 1, pigeon4 = 1)")
    assert backup.wait(60) == 0
    copy.run("restore", tmp_path / "backup")

    with closing(sqlite3.connect(tmp_path / "data" / "db.sqlite3")) as database:
        counted = """SELECT last_rule_number, COUNT(DISTINCT rule.id), 6 + COUNT(vote.id)
            FROM knowledge_knowledgebase kb JOIN proposals_rule rule ON rule.kb_id = kb.id
            LEFT JOIN proposals_vote vote ON vote.rule_id = rule.id WHERE slug = 'busy'"""
        numbered, rules, with_votes = database.execute(counted).fetchone()
    assert numbered == rules == with_votes > 6


def test_ctrl_c_stops_everything(site):
    children = family(site)
    site.process.send_signal(signal.SIGINT)

    assert site.process.wait(60) == 0
    eventually(lambda: not alive(children), 10)
    assert site.output.endswith("Press Ctrl-C to stop.\n")
