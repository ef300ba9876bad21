"""Markup in whatever people can write must reach every page as text."""

from html.parser import HTMLParser
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from community_kb.moderation.examples import add_example
from community_kb.orders.dismissals import dismiss
from community_kb.proposals.comments import add_comment
from community_kb.releases.publishing import publish
from community_kb.variables.suggestions import suggest
from community_kb.voting.objections import object_to
from tests.support.community import act, kb_from, merged, ordered, proposal

MARKUP = "<kb-mark>'\"><kb-mark kb-mark=1 '"
NAME = '"' + MARKUP.replace('"', '\\"') + '"'
FILE = f"""
variables
  {NAME}: {NAME}, plain
    @description {NAME}
  a: yes, no
  b: yes, no
rules
  {NAME}: {NAME} = {NAME} -> a
  ({NAME}, a) not in {{({NAME}, no)}}
"""


class Tags(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.names, self.text = set(), ""
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *dict(attributes)}

    def handle_data(self, data):
        self.text += data


def assert_shown_as_text(response):
    page = Tags(response)
    assert "kb-mark" not in page.names, response.request
    assert "<kb-mark>" in page.text, response.request


@pytest.fixture
def marked(client, owner, outsider):
    kb = kb_from(FILE, owner, "marked", f"{MARKUP}.kb", name=MARKUP, description=MARKUP)
    add_example(moderator=owner, kb=kb, name=MARKUP, choices=[(MARKUP, MARKUP)])
    publish(moderator=owner, kb=merged(kb), merge=kb.merges.first(), notes=MARKUP)
    rule = proposal(kb, owner, f"{NAME} = plain -> b", MARKUP)
    add_comment(author=outsider, rule=rule, text=MARKUP)
    proposal(kb, outsider, f"{NAME} = plain")
    act(kb, owner, "reject", proposal(kb, outsider, "a or not b").number, reason=MARKUP)
    kb.suggestion = suggest(author=outsider, kb=kb, variable=MARKUP, values=[MARKUP + "2"], note=MARKUP)
    cell = '"' + MARKUP.replace('"', '""') + '"'
    rows = [
        f'id,{cell},a,{cell[:-1]}2"',
        *(f"{cell},{row}," for row in (f"{cell},yes", f"{cell},no", "plain,no", f"plain,{cell}")),
    ]
    kb.orders = "\n".join(rows)
    ordered(kb, owner, kb.orders, f"{MARKUP}.csv")
    dismiss(author=outsider, kb=kb, choices=[(MARKUP, MARKUP), ("b", "no")])
    object_to(
        voter=outsider,
        rule=kb.rules.get(number=1),
        reason=MARKUP,
        counter_example=[(MARKUP, MARKUP), ("a", "no")],
    )
    client.force_login(owner)
    return merged(kb)


def test_on_every_page(client, marked):
    chosen = urlencode(
        {f"v.{MARKUP}": MARKUP, "why": "a\tno", "complete": 1, "v.<kb-mark>": MARKUP, "q": MARKUP}
    )
    paths = [
        *["", "vote/", "files/", f"try/?{chosen}", f"propose/?{urlencode({'text': MARKUP})}"],
        *(f"rules/{number}/" for number in range(1, 6)),
        *[
            "variables/",
            f"variables/edit/?{urlencode({'name': MARKUP})}",
            f"suggestions/{marked.suggestion.id}/",
        ],
        *["gaps/", "rules/1/disagree/", "desk/orders/uploads/", "desk/orders/?rule=1"],
        *(f"desk/orders/?show={status}" for status in ("possible", "forbidden", "unknown")),
        *["releases/", "releases/1/", "releases/new/", "releases/compare/"],
        *(
            f"desk/{page}/"
            for page in ("pruned", "conflicts", "core", "rejected", "health", "examples", "audit")
        ),
    ]
    for path in ["/", "/me/", "/me/rules/", "/me/notifications/", *(f"/kb/marked/{path}" for path in paths)]:
        response = client.get(path)
        assert response.status_code == 200, path
        assert_shown_as_text(response)


def test_in_checks_previews_and_refusals(client, marked):
    decision = {"do": "reject:rule:1", "revision": marked.revision, "next": MARKUP}
    upload = {"file": SimpleUploadedFile("rules.kb", f"rules\n  {NAME} = {NAME} -> {NAME}x\n".encode())}
    for path, data in [
        ("check/", {"text": f"{NAME} = {NAME} -> b"}),
        ("check/", {"text": f"a -> {MARKUP}"}),
        ("propose/", {"text": MARKUP, "note": MARKUP}),
        ("desk/decide/", decision),
        ("files/import/", upload),
        ("desk/orders/uploads/", {"file": SimpleUploadedFile("more.csv", marked.orders.encode())}),
        (f"variables/edit/?{urlencode({'name': MARKUP})}", {"remove": 1}),
        ("rules/99/comment/", {"text": MARKUP}),
    ]:
        assert_shown_as_text(client.post(f"/kb/marked/{path}", data, follow=True))


def test_scripts_may_come_from_the_site_alone(client, marked):
    policy = client.get("/kb/marked/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
