"""A doubt about a sheet is a question, with the cells in view."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.steps import press, says
from tests.browser.test_workbooks import begin
from tests.formats.support import partly_struck, saved, strike, workbook


def test_doubts_about_a_product_and_about_its_orders_are_asked_and_the_answers_hold(site, visit):
    book = workbook(
        Options=[
            ["Option", "Value", "Price (EUR)"],
            ["Motor", "City", 900],
            ["Motor.", "Speed", "1.200"],
            ["Battery", "small", "included"],
            [None, "large", 400],
        ],
        Pairs=[["Motor / Battery", "small", "large"], ["City", "✓", "✓"], ["Speed", "×", "✓"]],
        Rules=[["Rule"], ["City requires large"], [partly_struck("total(price) <= ", "1000", " 2000")]],
    )
    strike(book["Rules"], "A2")
    page = begin(visit, site, "Doubtful", saved(book))
    number = page.get_by_role("group", name="Which number is “1.200”?")
    expect(number.locator(".in-doubt")).to_have_text("1.200")
    assert not list(faults_of(page))
    number.get_by_label("1200: it counts thousands").check()
    press(page, "Continue")

    says(page, "1,200 EUR")
    cross = page.get_by_role("group", name="What does “×” mean here?")
    expect(cross.get_by_label("The pair cannot be built")).to_be_checked()
    struck = page.get_by_role("group", name="Do the rows that are struck out count?")
    expect(struck.locator("s")).to_have_text("City requires large")
    assert not list(faults_of(page))
    struck.get_by_label("Yes, read them").check()
    press(page, "Preview my changes")
    press(page, "Import")
    says(page, "3 rules added")

    orders = workbook(
        Sold=[
            ["id", "Customer", "Motor", "Battery"],
            [1, "Acme", "City", "large"],
            [2, "Acme", "Speed", "large"],
        ],
        Lists=[["Motor", "Battery"], ["City", "small"], ["Speed", "large"]],
    )
    strike(orders["Sold"], "A3:D3")
    page.goto("/kb/doubtful/desk/orders/uploads/")
    page.locator("[type=file]").set_input_files(
        {"name": "sold.xlsx", "mimeType": "application/zip", "buffer": saved(orders)}
    )
    page.locator("form:has([type=file]) button").click()
    expect(page.locator(".figures dd").first).to_have_text("1")
    expect(page.get_by_label("No, leave the sheet out")).to_be_checked()
    assert not list(faults_of(page))
    page.get_by_label("Yes, read them").check()
    press(page, "Read it again")
    expect(page.locator(".figures dd").first).to_have_text("2")
    press(page, "Add the orders")
    says(page, "are added")
