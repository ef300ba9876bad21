"""Tokens, the browser's login, and making and listing knowledge bases."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from community_kb.accounts.models import User
from tests.support.api import Caller
from tests.support.community import CAR, person


def test_a_token_works_until_it_is_revoked_and_is_never_shown_again(owner):
    me = Caller(owner)
    issued = me.post("/me/tokens/", {"name": "CI"}, 201)
    assert issued["secret"] not in str(me.get("/me/tokens/")) + str(list(owner.tokens.values()))
    header = {"Authorization": f"Bearer {issued['secret']}"}
    assert Client().get("/api/v1/me/", headers=header).json()["username"] == "owner"
    Caller(person("other")).delete(f"/me/tokens/{issued['id']}/", 404)
    me.delete(f"/me/tokens/{issued['id']}/")
    response = Client().get("/api/v1/kbs/", headers=header)
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_closed_accounts_token_is_refused(owner):
    me = Caller(owner)
    User.objects.update(is_active=False)
    me.get("/me/", status=401)


def test_the_browsers_login_needs_its_csrf_token_to_write(car, contributor):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(contributor)
    address, body = "/api/v1/kbs/car/rules/", {"text": "pdc"}
    assert browser.post(address, body, "application/json").status_code == 403
    browser.cookies["csrftoken"] = token = "x" * 32
    assert browser.post(address, body, "application/json", headers={"X-CSRFToken": token}).status_code == 201


def test_typed_variables_and_settings_make_a_knowledge_base(owner, outsider):
    wanted = {"name": "Bike", "slug": "bike", "is_public": False, "quorum": 3}
    created = Caller(owner).post("/kbs/", {**wanted, "variables": "gears: 1..3"}, 201)
    assert created.items() >= wanted.items()
    assert Caller(owner).all("/kbs/bike/variables/", "values") == [["1", "2", "3"]]
    assert (Caller(owner).all("/kbs/", "slug"), Caller(outsider).all("/kbs/", "slug")) == (["bike"], [])


def test_a_bad_upload_names_its_places_and_makes_nothing(owner):
    file = SimpleUploadedFile("car.kb", CAR.replace("c3: fuel", "c3: feul").encode())
    error = Caller(owner).post("/kbs/", {"slug": "car", "name": "Car", "file": file}, 400)
    assert (error["field"], error["problems"][0]["line"], error["problems"][0]["suggestion"]) == (
        "file",
        11,
        "fuel",
    )
    assert Caller(owner).post("/kbs/", {"name": "Car"}, 400)["field"] == "file"
    assert Caller(owner).all("/kbs/") == []


def test_a_taken_address_is_refused(car, outsider):
    assert (
        Caller(outsider).post("/kbs/", {"slug": "car", "name": "Mine", "variables": "a: b"}, 400)["field"]
        == "slug"
    )


def test_the_site_can_keep_creating_to_its_staff(owner, settings):
    settings.CREATORS = "staff"
    Caller(owner).post("/kbs/", {"name": "Bike", "variables": "not even read"}, 403)


def test_a_change_of_settings_touches_only_what_it_names_even_as_a_form(car, owner):
    changed = Caller(owner).send("patch", "", {"quorum": 2}, format="multipart").json()
    assert (changed["quorum"], changed["is_public"], changed["name"], changed["up_to_date"]) == (
        2,
        True,
        "Car",
        False,
    )
