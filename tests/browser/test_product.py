"""A product is built up by hand, with no script running."""

from playwright.sync_api import expect

from tests.browser.steps import follow, press, says

SAUNA = "variables\n  Cabin: Compact, Family\n  Benches: 1..3\n"


def add_group(page, name, pick, lines):
    follow(page, "Add a group")
    page.get_by_label("Name of the group").fill(name)
    page.get_by_label(pick).check()
    page.get_by_label("Options", exact=True).fill(lines)


def add_amount(page, when, price):
    page.get_by_text("Add one").click()
    page.get_by_label("When this is chosen").fill(when)
    page.get_by_label("Price (€)").fill(price)
    press(page, "Preview adding it")
    press(page, "Save")


def test_a_product_gets_groups_sections_defaults_amounts_and_a_condition(make_kb, visit):
    kb = make_kb(SAUNA)
    page = visit("moderator", f"{kb.url}variables/", java_script_enabled=False)
    add_group(page, "Extras", "Pick any", "Spa package\t€400\tSP\nSalt wall\tSW\t€300\nStar ceiling\t€250")
    page.get_by_text("Bounds or a section").click()
    page.get_by_label("At most").fill("2")
    press(page, "Preview the group")
    says(page, "Line 2: “SW” is no price")
    page.get_by_label("Options", exact=True).fill(
        "Spa package\t€400\tSP\nSalt wall\t€300\nStar ceiling\t€250"
    )
    press(page, "Preview the group")
    press(page, "Add")
    assert kb.rule(1)["text"].startswith("atmost(2,")

    follow(page, "Edit Salt wall")
    follow(page, "Change the amounts")
    add_amount(page, "Family", "350")
    add_amount(page, "SP", "0")
    follow(page, "Change 0 € with Spa package")
    page.get_by_label("Place in the list").fill("1")
    press(page, "Preview changing it")
    press(page, "Save")
    expect(page.locator("ol.lines li")).to_contain_text(["0 € with Spa package", "350 € with Family"])
    follow(page, "Change 350 € with Family")
    press(page, "Preview removing it")
    press(page, "Remove")
    expect(page.locator("ol.lines li")).to_have_count(1)

    follow(page, "Variables")
    follow(page, "Edit Benches")
    follow(page, "Change the amounts")
    page.get_by_label("Price (€ each)").fill("120")
    press(page, "Preview the change")
    press(page, "Save")
    follow(page, "Benches")
    follow(page, "Change the default")
    page.get_by_label("Default").select_option("2")
    press(page, "Save the default")
    follow(page, "Benches")
    follow(page, "Change when it applies")
    page.get_by_label("Applies only when").fill("the cabin is Family")
    press(page, "Preview the condition")
    press(page, "Save")
    says(page, "Only when Cabin is Family")

    follow(page, "Variables")
    follow(page, "Arrange")
    page.get_by_role("checkbox", name="Cabin").check()
    page.get_by_role("checkbox", name="Benches").check()
    page.get_by_label("Section").fill("Room")
    press(page, "Put the ticked there")
    follow(page, "Move the section Extras")
    page.get_by_role("button", name="in front of Room").click()
    page.goto(f"{kb.url}variables/")
    expect(page.locator("main h2")).to_have_text(["Extras pick any", "Room"])
    says(page, "120 € each · Only when Cabin is Family")
