from pathlib import Path

from playwright.sync_api import expect

from testbed.site import Api, eventually
from tests.browser.accessibility import faults_of
from tests.browser.steps import follow, press, says, upload
from tests.formats.support import saved, workbook


def begin(visit, site, name, data):
    page = visit("owner", f"{site.url}/new/")
    page.get_by_label("Name").fill(name)
    page.locator("[type=file]").set_input_files(
        {"name": "product.xlsx", "mimeType": "application/zip", "buffer": data}
    )
    press(page, "Create")
    return page


def test_from_a_workbook_to_a_release_that_a_shop_follows(site, shop, visit):
    page = begin(visit, site, "E-bike", (Path(__file__).parents[1] / "data" / "e-bike.xlsx").read_bytes())
    expect(page.locator("#product")).to_contain_text('27,5"')
    speed = page.get_by_role("group", name="A matrix of crosses").get_by_role("row", name="Speed")
    expect(speed.locator("td")).to_have_text(["Speed 45 km/h", "forbidden", "forbidden", "✓ allowed"])
    assert not list(faults_of(page))
    press(page, "Import")
    says(page, "8 rules added")
    site.cast["owner"].await_merge("e-bike")

    page.goto("/kb/e-bike/desk/webhooks/")
    page.get_by_label("Address").fill(shop.url)
    press(page, "Add the webhook")
    secret = page.locator("#secret").input_value()
    page.goto("/me/tokens/")
    page.get_by_label("Name").fill("Shop")
    page.get_by_label("Knowledge base").select_option(label="E-bike")
    page.get_by_label("Read-only").check()
    press(page, "Make a token")
    api = Api(site.url, page.locator("#secret").input_value())

    shop.is_awake.clear()
    page.goto("/kb/e-bike/releases/new/")
    page.get_by_role("button", name="Publish").click()
    eventually(lambda: shop.calls)
    # Merges go on while the shop is slow to answer.
    site.cast["owner"].post("kbs/e-bike/rules/", json={"text": "Cargo requires Rear 25 kg"})
    site.cast["owner"].await_merge("e-bike")
    shop.is_awake.set()
    assert shop.events(secret)[0]["data"]["release"] == 1

    orders = [{"Motor": "MO-45", "Battery": "BA-400"}, {"Motor": "MO-45", "Battery": "BA-750"}]
    results = api.post("kbs/e-bike/releases/latest/validation/", json={"orders": orders}).json()["results"]
    assert [(it["status"], it["because"]) for it in results] == [("forbidden", [1]), ("possible", None)]
    page.goto("/kb/e-bike/releases/latest/")
    expect(page.get_by_text("Configurations:").locator("b")).to_be_visible()
    page.goto("/kb/e-bike/desk/webhooks/")
    says(page, "Delivered: release 1")

    follow(page, "Files")
    upload(page, "next.csv", "Option;Label;Price (EUR)\nBattery;625 Wh;280\n;750 Wh;520\n;900 Wh;700\n")
    press(page, "Preview the import")
    expect(page.get_by_role("group", name="Changed attributes").locator("td")).to_have_text(
        ["Battery 625 Wh", "Price", "300", "280"]
    )
    expect(page.get_by_label("Battery 400 Wh")).to_be_checked()
    assert not list(faults_of(page))
    press(page, "Import")
    says(page, "the options updated")
    assert "400 Wh" in api.get("kbs/e-bike/values/retired/").text


def test_unknown_headers_are_asked_about_and_unreadable_rules_are_mended_or_sent_for_help(site, visit):
    book = workbook(
        Optionen=[
            ["Merkmal", "Wert", "Preis"],
            ["Platte", "Eiche", 400],
            [None, "Glas", 300],
            ["Lampe", "yes", 20],
        ],
        Regeln=[
            ["Nr", "Regel"],
            [1, "Glas requires Lampe"],
            [2, "Eiche braucht Lampe"],
            [3, "Nicht zu schwer"],
        ],
    )
    page = begin(visit, site, "Tisch", saved(book))
    says(page, "What is in the sheet “Optionen”?")
    assert not list(faults_of(page))
    page.get_by_role("group", name="“Optionen” holds").get_by_label("A price list").check()
    page.get_by_role("group", name="“Regeln” holds").get_by_label("A list of rules").check()
    press(page, "Continue")
    says(page, "Say what its columns are")
    for column, role in {
        "A of Optionen": "The group",
        "B of Optionen": "The option",
        "B of Regeln": "The rule",
    }.items():
        page.get_by_label(f"Column {column}").select_option(label=role)
    press(page, "Continue")
    says(page, "2 rules could not be read")
    says(page, "Preis 400")
    assert not list(faults_of(page))
    page.get_by_label("Regeln, row 3", exact=True).fill("Eiche requires Lampe")
    press(page, "Try my corrections")
    says(page, "1 rule could not be read")
    press(page, "Import the rest")
    says(page, "2 rules added, 1 sent for help")
    page.goto("/kb/tisch/help-wanted/")
    says(page, "Nicht zu schwer")
