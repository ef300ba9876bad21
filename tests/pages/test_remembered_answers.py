"""What was said about a sheet is the starting point for the next one, in the browser and through the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from community_kb.knowledge.vocabularies import vocabulary_of
from tests.support.api import Caller
from tests.support.community import merged, person, unchanged
from tests.support.forms import FormPage
from tests.support.importing import holding, imported, previewed

PRICES = "Family,Thing,Cost 2026\nRoof,Sedum,1800\nRoof,Rubber,0\nDoor,Steel,100\nDoor,Timber,200\n"
NEXT_PRICES = (
    "Our prices\nCost 2027,Thing,Family\n1950,Sedum,Roof\n0,Rubber,Roof\n100,Steel,Door\n200,Timber,Door\n"
)
LAYOUT = {
    "kind": "option_list",
    "header_line": 1,
    "roles": ["variable", "value", "own"],
    "names": {"Door": "Entry"},
}


@pytest.fixture
def car(owner):
    return imported(None, owner, PRICES, "prices.csv", {"": LAYOUT})


def shown(client, user, job):
    client.force_login(user)
    return FormPage(client, f"/imports/{job.id}/")


def upload(user, text):
    return Caller(user).post("imports/", {"file": SimpleUploadedFile("new.csv", text.encode())}, 201)


def prices_of(kb):
    return list(vocabulary_of(merged(kb))["Roof"].attributes_of("Sedum").values())


def test_the_preview_starts_from_the_answers_that_made_the_knowledge_base(client, car, owner):
    page = shown(client, owner, previewed(car, owner, NEXT_PRICES, "next.csv"))
    assert "starts from what was said for prices.csv" in page.says
    page.press("primary")
    assert "next.csv is imported" in page.says
    assert (prices_of(car), [variable.name for variable in vocabulary_of(car)]) == ([1950], ["Roof", "Entry"])


def test_the_answers_can_be_taken_back(client, car, owner):
    page = shown(client, owner, previewed(car, owner, NEXT_PRICES, "next.csv"))
    page.press("forget=0")
    assert "starts from" not in page.says
    assert "Entry" not in page.says


def test_the_api_uses_them_too(car, owner):
    job = upload(owner, NEXT_PRICES)
    assert [sheet["filename"] for sheet in job["report"]["earlier"]["remembered"]] == ["prices.csv"]
    assert Caller(owner).post(f"/imports/{job['id']}/confirmation/")["step"] == "done"
    assert prices_of(car) == [1950]


def test_a_contributor_neither_changes_a_moderators_answers_nor_gives_a_moderator_any(car, owner):
    contributor = person("contributor")
    before = list(car.imported_sheets.values())
    imported(car, contributor, PRICES, "prices.csv", {"": LAYOUT | {"roles": ["variable", "value", ""]}})
    assert list(car.imported_sheets.values()) == before
    matrix = ",Steel,Timber\nSedum,x,\nRubber,x,x\n"
    imported(car, contributor, matrix, answers={"": {"marks_forbidden": True}})
    assert previewed(car, contributor, matrix).report["earlier"]["remembered"]
    assert not previewed(car, owner, matrix).report["earlier"]["remembered"]


OLD_RULES = ["Roof = Sedum -> Entry = Steel", "Entry = Steel", "Roof = Sedum"]
NEW_RULES = ["Entry = Steel -> Roof = Sedum", "Entry = Steel"]


def rules(texts):
    return "\n".join(["rule", *texts])


def test_the_preview_offers_each_changed_and_dropped_rule(client, car, owner):
    imported(car, owner, rules(OLD_RULES), "rules.csv")
    page = shown(client, owner, previewed(car, owner, rules(NEW_RULES)))
    assert (page.fields["fate1"], page.fields["fate3"]) == ("replace", "reject")
    page.press("primary", fate3="keep")
    assert "1 rule added, 1 replaced." in page.says
    assert holding(car) == sorted([*NEW_RULES, "Roof = Sedum"])


def test_the_api_lists_them_and_changes_only_those_that_it_is_asked_to(car, owner):
    imported(car, owner, rules(OLD_RULES), "rules.csv")
    job = upload(owner, rules(NEW_RULES))
    earlier = job["report"]["earlier"]
    assert [(offer["rule"], offer["fate"]) for offer in earlier["changed"] + earlier["dropped"]] == [
        (1, "add"),
        (3, "keep"),
    ]
    address = f"/imports/{job['id']}/confirmation/"
    with unchanged(car):
        for wrong in ({"reject": [2]}, {"replace": [3]}, {"replace": [1], "keep": [1]}):
            Caller(owner).post(address, wrong, 400)
    Caller(owner).post(address, {"replace": [1]})
    assert holding(car) == sorted([*NEW_RULES, "Roof = Sedum"])
    job = upload(owner, rules(NEW_RULES))
    Caller(owner).post(f"/imports/{job['id']}/confirmation/", {"reject": [3]})
    assert holding(car) == sorted(NEW_RULES)


def test_a_new_name_for_a_code_is_a_question_that_can_be_answered_either_way(client, owner):
    grid = "Code,Option / Model,Studio,Lodge\nS1,Skylight,O,S\nW1,WC,-,O\n"
    kb = imported(None, owner, grid)
    page = shown(client, owner, previewed(kb, owner, grid.replace("WC", "Washroom")))
    assert "WC becomes Washroom" in page.says
    [field] = [name for name, answers in page.radios.items() if answers == ["rename", "same"]]
    page.press("again", **{field: "same"})
    assert "WC becomes Washroom" not in page.says
    page.press("again", **{field: "rename"})
    assert "WC becomes Washroom" in page.says
