from itertools import product

from playwright.sync_api import expect

from tests.browser.steps import follow, press, says, upload


def test_an_import_lists_every_error_and_adds_nothing_twice(car, visit):
    page = visit("contributor", f"{car.url}files/")
    upload(page, "more.kb", "rules\n  pdc -> type = limoo\n  pdc\n  skibag ->\n")
    press(page, "Preview the import")
    expect(page.locator(".problems li")).to_contain_text(["Line 2,", "Line 4,"])

    mended = "rules\n  pdc -> type = limo\n  fuel = 4l -> type = city\n"
    upload(page, "more.kb", mended)
    press(page, "Try this file")
    says(page, "1 rule will be added for people to vote on")
    press(page, "Import")
    says(page, "1 rule added")
    assert car.rule(7)["score"] == 1

    follow(page, "Files")
    upload(page, "more.kb", mended)
    press(page, "Preview the import")
    says(page, "There is nothing new in this file")


def test_a_large_table_is_imported_by_a_worker_and_shown_in_pages(site, visit):
    rows = ", ".join(f"({a}, {b}, {c})" for a, b, c in product(range(1, 25), repeat=3) if a != b)
    page = visit("owner", f"{site.url}/new/")
    page.get_by_label("Name").fill("Variants")
    upload(
        page,
        "variants.kb",
        f"variables\n  a: 1..24\n  b: 1..24\n  c: 1..24\nrules\n  (a, b, c) in {{{rows}}}\n",
    )
    press(page, "Create")
    says(page, "1 rule will be added as approved")
    press(page, "Import")
    follow(page, "A table of the only allowed combinations of a, b and c.")
    expect(page.locator("caption")).to_have_text("13,248 combinations, allowed")
    follow(page.get_by_role("navigation", name="Pages of rows"), "2")
    expect(page.locator("tbody tr").first.locator("td")).to_have_text(["1", "3", "2"])
    page.get_by_label("Rows with these values").fill("22 23 24")
    press(page, "Search")
    expect(page.locator("tbody tr")).to_have_count(6)
