"""Chromium against one real `serve --demo`. Most tests get a knowledge base of their own: the paper's car."""

import os
import re
import shutil
import uuid
from dataclasses import dataclass

import pytest
from playwright.sync_api import expect

from testbed.site import PASSWORD, Api, Site
from tests.browser.steps import sign_in
from tests.support.community import CAR
from tests.support.receiver import Receiver

# Playwright keeps an event loop in this thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=20_000)

CAST = ("owner", "moderator", "contributor", "voter")


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    names = (
        "chromium-headless-shell",  # The same engine, without the cost of a window for each visitor.
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    )
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "No Chromium was found, so the pages were not tried."
        )
    return {**browser_type_launch_args, "executable_path": found, "args": ["--disable-gpu"]}


@pytest.fixture(scope="package")
def receiver():
    with Receiver() as running:
        yield running


@pytest.fixture
def shop(receiver):
    """The site's only receiver of webhooks, without the calls of earlier tests."""
    receiver.calls.clear()
    return receiver


@pytest.fixture(scope="package")
def site(browser, receiver, tmp_path_factory):
    demo = Site(tmp_path_factory.mktemp("site"), "--demo", COMMUNITY_KB_WEBHOOK_HOSTS=receiver.host)
    demo.port = 0  # It is never started again, so `serve` can choose.
    with demo as running:
        running.cast = dict(zip(CAST, running.enrol(*CAST), strict=True))
        running.cookies = {}
        yield running
    assert "Traceback" not in running.output, running.output


@dataclass
class Kb:
    slug: str
    url: str
    cast: dict[str, Api]

    def call(self, who, method, path, **body):
        response = self.cast[who].request(method, f"kbs/{self.slug}/{path}", json=body or None)
        assert response.ok, response.text
        return response.json() if response.content else None

    def propose(self, who, text):
        return self.call(who, "POST", "rules/", text=text)["id"]

    def rule(self, number):
        return self.call("owner", "GET", f"rules/{number}/")

    def merged(self):
        self.cast["owner"].await_merge(self.slug)
        return self


@pytest.fixture
def make_kb(site):
    def make(text, filename="rules.kb", name="Car"):
        slug = f"kb-{uuid.uuid4().hex[:8]}"
        made = site.cast["owner"].post(
            "kbs/", data={"slug": slug, "name": name}, files={"file": (filename, text)}
        )
        assert made.ok, made.text
        kb = Kb(slug, f"{site.url}/kb/{slug}/", site.cast)
        kb.call("owner", "PUT", "people/moderator/membership/", role="moderator")
        return kb.merged()

    return make


@pytest.fixture
def car(make_kb):
    return make_kb(CAR)


@pytest.fixture
def visit(browser, site):
    """Opens a page as one of the cast, a demo account or nobody. A script error or CSP violation fails."""
    contexts, faults = [], []

    def visit(who, url, **options):
        if who and who not in site.cookies:
            page = visit(None, "/accounts/login/")
            sign_in(page, who, PASSWORD if who in CAST else re.search(rf"{who} +(\S+)", site.output)[1])
            site.cookies[who] = page.context.storage_state()
            page.close()
        cookies = site.cookies.get(who)
        contexts.append(browser.new_context(base_url=site.url, storage_state=cookies, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on(
            "dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else faults.append(dialog)
        )
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults
