"""A price book goes to a release, and next year's version of it to a second."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.steps import press, says
from tests.support.garden_rooms import PATH, next_year

SLUG = "garden-rooms"


def choose_file(page, name, data):
    page.locator("[type=file]").set_input_files({"name": name, "mimeType": "application/zip", "buffer": data})


def publish(page, site, number):
    site.cast["owner"].await_merge(SLUG)
    page.goto(f"/kb/{SLUG}/releases/new/")
    press(page, f"Publish release {number}")
    says(page, f"Release {number} is published")


def sections_of(page):
    """The text of each part of a comparison below its verdict, by its heading."""
    sections = {}
    for text in page.locator("main section:not(.verdict)").all_inner_texts():
        heading, _, body = text.partition("\n")
        sections[heading] = " ".join(body.replace("Strict text", "").split())
    return sections


def test_two_years_of_a_price_book(site, visit):
    page = visit("owner", f"{site.url}/new/")
    page.get_by_label("Name").fill("Garden rooms")
    choose_file(page, "garden-rooms.xlsx", PATH.read_bytes())
    press(page, "Create")
    press(page, "Import")
    says(page, "7 rules added")
    publish(page, site, 1)

    page.goto(f"/kb/{SLUG}/files/")
    choose_file(page, "price book 2027.xlsx", next_year().saved())
    page.locator("form:has([type=file]) button").click()
    changed = page.locator("#changed-rules")
    expect(changed.locator("dd")).to_have_text(
        [
            "At most two of Decking, Skylight and WC can be chosen.",
            "At most two of Skylight, Sauna, WC and Decking can be chosen.",
            "Size 3 x 2.5 m cannot be combined with Lodge.",
            "Size 3 x 2.5 m cannot be combined with Lodge or Pavilion.",
            "WC cannot be combined with Studio or Office.",
            "WC cannot be combined with Studio.",
            "The total List price must be at most 23,000 £.",
            "The total List price must be at most 25,000 £.",
        ]
    )
    dropped = page.locator("#dropped-rules").get_by_role("group")
    expect(dropped).to_contain_text("WC requires Concrete slab")
    expect(dropped.get_by_label("Reject it")).to_be_checked()
    expect(page.get_by_role("group", name="Values to retire").get_by_label("Decking")).to_be_checked()
    assert not list(faults_of(page))
    press(page, "Import")
    says(page, "4 rules added, 4 replaced, 1 rejected, the options updated")
    publish(page, site, 2)

    page.goto(f"/kb/{SLUG}/releases/compare/?old=1&new=2")
    assert sections_of(page) == {
        "New options 1": "Sauna",
        "New values 1": "Model Pavilion",
        "Retired 1": "Decking",
        "Changed prices and other attributes 2": (
            "Of Attribute Was Is Model Office List price 11900 12400 Roof Sedum List price 1800 1950"
        ),
        "Changed sections, defaults and special prices 4": (
            "What Was Is "
            "Default of Size with Pavilion – 4 x 3 m List price of Size = 4 x 3 m with Pavilion – 0 £ "
            "Default of Skylight with Lodge yes – List price of Skylight with Lodge 0 £ –"
        ),
        "Corrected 3": (
            "Rule 10 replaces rule 2 #2 Size 3 x 2.5 m cannot be combined with Lodge. "
            "#10 Size 3 x 2.5 m cannot be combined with Lodge or Pavilion. "
            "Rule 11 replaces rule 4 #4 WC cannot be combined with Studio or Office. "
            "#11 WC cannot be combined with Studio. "
            "Rule 12 replaces rule 7 #7 The total price must not exceed £23,000 "
            "#12 The total price must not exceed £25,000"
        ),
        # The old limit on the price implied the old limit on extras, so release 1 did not have that one.
        "Came 1": "#9 At most two of Skylight, Sauna, WC and Decking can be chosen.",
        "Went 1": "#6 WC requires Concrete slab",
    }
