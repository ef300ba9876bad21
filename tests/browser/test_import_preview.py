"""A change in an import's preview is read again in its place, and a faulty sheet does not stop the rest."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.steps import press, says
from tests.browser.test_workbooks import begin
from tests.formats.support import saved, workbook


def test_a_mark_and_a_group_are_changed_and_the_rest_is_imported(site, visit):
    book = workbook(
        Doors=[["Category", "Option", "Price (EUR)"], ["Door", "Glass", 200], [None, "Timber", "#REF!"]],
        Prices=[
            ["Category", "Option", "Price (EUR)"],
            ["Model", "Fjord", 5400],
            [None, "Tundra", 7900],
            ["Extras (pick any)", "Window", 1480],
            [None, "Ladle", 45],
        ],
        Models=[["Option", "Fjord", "Tundra"], ["Window", "O", "S"], ["Ladle", "-", "O"]],
    )
    page = begin(visit, site, "Sauna", saved(book))
    says(page, "The sheet “Doors” cannot be read, and is left out")
    page.get_by_text("Read it differently: Models").click()
    page.get_by_text("Change: Extras").click()
    assert not list(faults_of(page))

    page.get_by_label("Name of Extras").fill("Comforts")
    page.get_by_label("Meaning of S").select_option(label="Standard, and cannot be left out")
    expect(page.get_by_role("button", name="Import the rest")).to_be_hidden()
    press(page, "Preview my changes")
    expect(page.locator("details.group", has_text="Comforts")).to_contain_text("Always with Tundra")
    expect(page.locator("#marks")).to_be_in_viewport()

    press(page, "Import the rest")
    says(page, "2 rules added")
    says(page, "Nothing was imported from “Doors”")
