"""Whatever arrives, the answer is a 4xx that says why, and nothing changes."""

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from community_kb.wsgi import application
from tests.support.api import Caller
from tests.support.community import unchanged

JSON = "application/json"


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b'{"text": "pdc\\u0000"}', "“text” holds U+0000"),
        (b'{"text": "pdc", "note": "\\ud800"}', "“note” holds U+D800"),
        (b'{"\\udfff": "\\u0000"}', "holds U+DFFF"),
        (b'{"text": "pdc",\n}', "Line 2, column 1"),
        (b'{"text": "\xff"}', "not UTF-8"),
        (b'{"text": ' + b"9" * 5000 + b"}", "too long"),
        (b"[" * 100_000, "nested too deep"),
        (b'{"text": ' + b"[" * 50 + b"]" * 50 + b"}", "nested more than"),
        (b'{"text": "' + b"x" * 3_000_000 + b'"}', "larger than"),
        (b'{"text": {"a": 1}}', "text: Not a valid string"),
        (b'["pdc"]', "Expected a dictionary"),
        (b"null", "No data"),
        (b"", "text: This field is required"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_malformed_body(car, contributor, body, words):
    with unchanged(car):
        response = Caller(contributor).send("post", "rules/", body, content_type=JSON)
    assert response.status_code == 400
    assert words in response.json()["detail"]


@pytest.mark.parametrize(
    ("body", "content_type", "status"),
    [
        ("text=pdc%00", "application/x-www-form-urlencoded", 400),
        (
            "text=pdc" + "&a=1" * settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
            "application/x-www-form-urlencoded",
            400,
        ),
        ("no boundary", "multipart/form-data", 400),
        ("<text/>", "application/xml", 415),
    ],
    ids=["nul", "fields", "boundary", "xml"],
)
def test_a_malformed_form(car, contributor, body, content_type, status):
    with unchanged(car):
        response = Caller(contributor).send("post", "rules/", body, content_type=content_type)
    assert (response.status_code, bool(response.json()["detail"])) == (status, True)


@pytest.mark.parametrize("parameter", ["charset=hex", "name*=none'en'%41"])
def test_a_charset_that_is_no_text_encoding_is_ignored(rf, parameter):
    environment = rf.get("/?q=caf%C3%A9").environ | {"CONTENT_TYPE": f"text/plain; {parameter}"}
    assert application.request_class(environment).GET["q"] == "café"


def test_a_body_of_unknown_length_is_not_taken_for_an_empty_one(car, owner):
    response = Caller(owner).send("patch", "", "", content_type=JSON, HTTP_TRANSFER_ENCODING="chunked")
    assert (response.status_code, "Content-Length" in response.json()["detail"]) == (400, True)


def test_a_write_that_lacks_its_last_slash_is_not_turned_into_a_read(car, contributor):
    response = Caller(contributor).send("post", "rules?a=b", {"text": "pdc"})
    assert (response.status_code, response["Location"]) == (308, "/api/v1/kbs/car/rules/?a=b")


def test_a_malformed_address(car, owner):
    me, huge = Caller(owner), "9" * 30
    for path in (
        "rules/?q=%00",
        "rules/?variable=a%00",
        f"rules/?idea={huge}",
        f"audit/?rule={huge}",
        "export/?format=doc",
    ):
        assert me.get(path, status=400)["detail"]
    for path in ("rules/{}/", "merges/{}/", "releases/{}/", "rules/?page={}", "rules/{0}{0}/x/"):
        assert me.get(path.format(huge), status=404)["detail"]
    for path in ("examples/{}/", "invitations/{}/", "/me/tokens/{}/"):
        assert me.delete(path.format(huge), 404)["detail"]
    assert me.delete("people/a%00b/suspension/", 400)["detail"]


@pytest.mark.parametrize("value", [0, 2, "up", True, None, 1.5, [1], 10**30])
def test_a_vote_is_1_or_minus_1(car, contributor, value):
    with unchanged(car):
        assert Caller(contributor).put("rules/1/vote/", {"value": value}, 400)["field"] == "value"


def test_a_number_beyond_the_databases_range(car, owner):
    me = Caller(owner)
    with unchanged(car):
        for number, status in [(2**53 - 1, 409), (10**30, 400), (float("inf"), 400)]:
            body = f'{{"action": "lock", "revision": {str(number).replace("inf", "1e999")}}}'
            assert me.send("post", "rules/1/decision/", body, content_type=JSON).status_code == status
        me.post("decisions/", {"action": "lock", "rules": [2**53 - 1]}, 400)
        me.post("releases/", {"merge": 2**53 - 1}, 400)


@pytest.mark.parametrize(
    "text",
    [
        '@description "a\\u0000"\nvariables\n a: b\n',
        'variables\n a: b\nrules\n a = b\n  @note "\\u0000 \\ud800"\n',
        "variables\n a: b\0\n",
    ],
)
def test_a_file_cannot_smuggle_in_what_is_not_text(owner, text):
    response = Caller(owner).send(
        "post", "/kbs/", {"name": "Odd", "file": SimpleUploadedFile("odd.kb", text.encode())}
    )
    assert (response.status_code, response.json()["field"]) == (400, "file")


def test_the_pages_are_screened_too(db):
    for response in (
        Client().get("/accounts/login/?next=%00"),
        Client().post("/accounts/login/", {"login": "a\0"}),
    ):
        assert response.status_code == 400
        assert b"U+0000" in response.content
