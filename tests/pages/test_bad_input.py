"""Pages answer what no browser of ours would send with a refusal or a shrug, and never with a fault."""

import pytest
from django.test import Client

from community_kb.releases.publishing import publish
from tests.support.community import act, statuses

ODD = ["", "-1", "9" * 30, "x", "²", "a\tb", "%", "1:rule:1", "//example.org"]
PARAMETERS = "page rows q status sort variable author review covered_by rule action merge old new kind format"
PARAMETERS += " name value pick drop why toggle whole v.type queue"
FIELDS = "text note revision editing opinion do rule reason merge next card values to role name apply add"
PAGES = ["", "vote/", "rules/1/", "try/", "variables/", "variables/edit/", "files/download/", "releases/1/"]
PAGES += ["releases/new/", "releases/compare/", "desk/pruned/", "desk/health/", "desk/audit/", "desk/people/"]
FORMS = ["propose/", "check/", "rules/1/vote/", "rules/1/edit/", "rules/1/comment/", "desk/decide/"]
FORMS += [
    "variables/new/",
    "variables/edit/?name=type",
    "variables/suggest/",
    "releases/new/",
    "files/import/",
]
FORMS += ["desk/examples/new/", "desk/people/", "desk/people/owner/", "desk/settings/"]


@pytest.fixture
def client(client, car, owner):
    publish(moderator=owner, kb=car, merge=car.merges.get())
    client.force_login(owner)
    return client


@pytest.mark.parametrize("odd", ODD)
def test_odd_values_cause_no_fault(client, odd):
    for path in PAGES:
        assert client.get(f"/kb/car/{path}", dict.fromkeys(PARAMETERS.split(), odd)).status_code < 500
    for path in FORMS:
        response = client.post(f"/kb/car/{path}", dict.fromkeys(FIELDS.split(), odd))
        assert response.status_code < 500
        assert not response.get("Location", "/").startswith("//")


def test_a_number_too_large_for_the_database_is_just_missing(client):
    for path in ("rules/{}/", "releases/{}/", "releases/{}/try/", "suggestions/{}/"):
        assert client.get("/kb/car/" + path.format("9" * 30)).status_code == 404


def test_a_vote_never_leads_to_another_site(client, car):
    vote = {"opinion": "agree", "revision": car.revision}
    for target in ("https://example.org/", "//example.org/", "/\\example.org"):
        assert client.post("/kb/car/rules/1/vote/", vote | {"next": target}).url == "/kb/car/rules/1/"


def test_an_expired_form_gives_back_what_was_typed(car, owner):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    response = client.post("/kb/car/propose/", {"text": "pdc or skibag", "note": "A long thought."})
    assert response.status_code == 403
    assert "pdc or skibag" in response.text
    assert "A long thought." in response.text
    assert car.rules.count() == 6


def test_a_lost_sign_in_gives_back_what_was_typed(car):
    response = Client().post("/kb/car/propose/", {"text": "pdc or skibag"})
    assert (response.status_code, "pdc or skibag" in response.text) == (403, True)


def test_a_bulk_action_skips_what_has_changed_and_says_so(client, car, moderator):
    seen = car.revision
    act(car, moderator, "lock", 1)
    form = {"do": "reject", "rule": [1, 3], "reason": "Out of date.", "revision": seen, "apply": 1}
    response = client.post("/kb/car/desk/decide/", form, follow=True)
    assert "Rejected rule 3." in response.text
    assert "moderator locked it" in response.text
    assert [statuses(car)[number] for number in (1, 3)] == ["locked", "rejected"]


def test_saving_one_setting_leaves_another_owners_change(client, car):
    shown = {"name": "Car", "description": "", "is_public": True, "is_open": True, "quorum": 1}
    type(car).objects.update(quorum=4)
    form = shown | {f"initial-{name}": value for name, value in shown.items()} | {"name": "Automobile"}
    assert client.post("/kb/car/desk/settings/", form).status_code == 302
    car.refresh_from_db()
    assert (car.name, car.quorum) == ("Automobile", 4)
