"""Every kind of page, with the demo in it."""

import pytest

from tests.browser.accessibility import faults_of
from tests.browser.steps import editor, press, says, upload

KB = "/kb/demo-camper/"
OF_A_STRANGER = [
    "/",
    "/help/",
    KB,
    f"{KB}rules/3/",
    "/kb/none/",
    "/accounts/login/",
    "/accounts/signup/",
    "/accounts/password/reset/",
]
OF_AN_OWNER = [
    "/",
    "/new/",
    "/me/",
    "/me/tokens/",
    "/me/delete/",
    "/accounts/email/",
    "/accounts/password/change/",
    "/kb/demo-desk/try/?v.Model=Studio&v.Comfort+package=yes&why=Castors%09yes",
] + [
    KB + path
    for path in [
        *["", "vote/", "rules/1/", "rules/28/", "rules/52/", "rules/52/edit/", "files/"],
        "try/?v.Engine=Electric+motor&why=Gearbox%09Manual&complete=1",
        "try/?v.Roof=Pop-top+roof&v.Air+conditioning=yes",
        *["variables/", "variables/new/", "variables/suggest/", "variables/edit/?name=Hob", "suggestions/1/"],
        *["variables/group/", "variables/arrange/", "variables/arrange/?variable=Hob"],
        *["variables/defaults/?name=Hob", "variables/amounts/?name=Hob", "variables/applies/?name=Hob"],
        *["gaps/", "help-wanted/", "rules/144/", "rules/144/disagree/", "desk/orders/uploads/"],
        *["desk/orders/", "desk/orders/?show=unknown", "desk/orders/?rule=148"],
        *["releases/", "releases/1/", "releases/new/", "releases/compare/"],
        *[
            "desk/",
            "desk/pruned/",
            "desk/conflicts/",
            "desk/held/",
            "desk/flagged/",
            "desk/health/",
        ],
        *[
            "desk/examples/",
            "desk/examples/new/?v.Hob=Gas+hob",
            "desk/audit/",
            "desk/settings/",
            "desk/webhooks/",
            "variables/attributes/",
            "desk/people/demo-voter-1/",
        ],
    ]
]


@pytest.fixture
def faults():
    """Call it to look at a page as it stands."""
    found = []
    yield lambda page: found.extend(faults_of(page))
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("name", "paths"),
    [
        (None, OF_A_STRANGER),
        ("demo-owner", OF_AN_OWNER),
        ("demo-contributor", ["/me/rules/", "/me/notifications/"]),
    ],
    ids=["stranger", "owner", "contributor"],
)
def test_pages_are_accessible_and_fit_a_phone(visit, faults, name, paths):
    page = visit(name, "about:blank")
    for path in paths:
        assert page.goto(path).status == (404 if "none" in path else 200), path
        faults(page)


def test_so_are_the_pages_that_an_action_leads_to(visit, faults):
    page = visit("demo-owner", f"{KB}propose/")
    page.get_by_role("combobox", name="Variable").first.select_option("Roof")
    editor(page).fill("if Awnin then Roof = ")
    says(page, "Use Awning")
    faults(page)
    editor(page).fill("The awning needs the high roof and a length of at least 6.4 m")
    says(page, "really ordered")
    faults(page)

    page.goto(f"{KB}desk/held/")
    page.get_by_role("button", name="Approve rule").first.click()
    says(page, "What would change")
    faults(page)

    page.goto(f"{KB}desk/people/")
    press(page, "Make a link")
    says(page, "Copy it now")
    faults(page)
    page.goto(page.locator("#secret").input_value())
    faults(page)

    page.goto("/new/")
    page.get_by_label("Name").fill("Phone")
    press(page, "Create")
    says(page, "Type at least one variable")
    faults(page)
    upload(page, "phone.uvl", "features\n  Phone\nconstraints\n  Camera\n")
    press(page, "Create")
    says(page, "Nothing was imported")
    faults(page)
    upload(page, "phone.uvl", f"features\n  Phone\n    or\n      Camera\n      {'Long' * 30}\n")
    press(page, "Try this file")
    says(page, "keeps its feature tree")
    faults(page)
    press(page, "Import")
    says(page, "No rules yet")
    faults(page)
    page.goto("/kb/phone/try/")
    says(page, "At least one of")
    faults(page)


def test_one_faint_text_among_many_like_it_is_found(visit):
    page = visit(None, f"{KB}rules/3/")
    page.get_by_role("navigation", name="Site").get_by_role("link").last.evaluate("""(link) => {
      link.style.color = "#777";
      link.style.backgroundColor = "#888";
    }""")
    assert ["color-contrast" in fault for fault in faults_of(page)] == [True, True]


def test_the_demo_has_every_status_that_lasts_and_is_mostly_redundant(site):
    rules = site.cast["voter"].get("kbs/demo-camper/rules/?page_size=500").json()["results"]
    statuses = [rule["status"] for rule in rules]
    lasting = {"core", "redundant", "conflict", "held", "waiting", "locked", "rejected", "withdrawn"}
    assert set(statuses) - {"pending"} == lasting
    assert statuses.count("redundant") > len(statuses) / 2 >= 70


def test_the_demos_desk_charges_a_package_without_its_contents(site):
    voter = site.cast["voter"]
    voter.await_merge("demo-desk")
    choices = {"Model": "Studio", "Comfort package": "yes", "Monitor arms": "2"}
    completed = voter.post("kbs/demo-desk/configurator/completion/", json={"choices": choices}).json()
    desk = completed["configuration"]
    assert (desk["Top"], desk["Drawer"], desk["Memory panel"], desk["Lamp colour"]) == (
        "Oak",
        "yes",
        "yes",
        "none",
    )
    totals = voter.post("kbs/demo-desk/configurator/options/", json={"choices": desk}).json()["totals"]
    assert totals == {"Price": str(890 + 270 + 100 + 2 * 45)}


def test_the_demos_orders_catch_a_rule_and_show_a_gap(site):
    voter = site.cast["voter"]
    voter.await_merge("demo-camper")
    caught = voter.get("kbs/demo-camper/rules/148/").json()
    assert (caught["status"], caught["orders_forbidden"] > 100) == ("held", True)
    assert voter.get("kbs/demo-camper/gaps/").json()["results"][0]["choices"] == {
        "Roof": "Pop-top roof",
        "Awning": "yes",
    }
