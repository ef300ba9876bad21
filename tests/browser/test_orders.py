"""Orders, gaps, objections and the two kinds of rejection."""

from playwright.sync_api import expect

from tests.browser.steps import editor, follow, press, says, upload
from tests.support.community import ORDERS


def add_orders(kb, text=ORDERS):
    assert kb.cast["owner"].post(f"kbs/{kb.slug}/orders/", files={"file": ("orders.csv", text)}).ok
    kb.merged()


def test_an_upload_holds_a_rule_until_its_one_order_is_set_aside(visit, car):
    number = car.propose("contributor", "type = city -> not pdc")
    page = visit("moderator", f"{car.merged().url}desk/")
    follow(page, "Orders")
    upload(page, "orders.csv", "type,count\nlimo,many\n")
    press(page, "Preview the orders")
    says(page, "A count is a whole number")
    upload(page, "orders.csv", ORDERS)
    press(page, "Try this file")
    says(page, "never stored: customer")
    press(page, "Add the orders")
    says(page, "Forbidden 2")
    page.get_by_role("link", name="Forbidden 2").click()
    says(page, "Forbidden by")
    says(page, "#2")
    page.get_by_role("link", name="Unknown 3").click()
    expect(page.get_by_role("row").last).to_have_text("typevan3")

    page.goto(f"{car.url}desk/held/")
    follow(page, "1 of 15 possible orders")
    says(page, "A-3")
    page.get_by_role("button", name="Set aside as a mistake").click()
    says(page, "Order A-3 is set aside")
    assert car.merged().rule(number)["status"] == "core"

    follow(page, "Add or remove files")
    press(page, "Remove orders.csv")
    says(page, "No orders yet")


def test_a_gap_is_dismissed_and_another_becomes_a_rule(visit, car):
    add_orders(car, "type,pdc,count\nlimo,yes,30\ncombi,no,10\n")
    page = visit("contributor", car.url)
    follow(page, "Gaps")
    page.get_by_role("button", name="Dismiss").last.click()
    says(page, "Dismissed as possible")
    follow(page, "Propose this rule")
    says(page, "None of the 40 possible orders breaks it")
    text = editor(page).input_value()
    editor(page).fill("type = limo -> not pdc")
    says(page, "It would forbid 30 of the 40 possible orders")
    editor(page).fill(text)
    page.locator("#save").click()
    says(page, "Your rule is number 7")
    assert car.merged().rule(7)["status"] == "core"


def test_a_voter_gives_a_counter_example_and_the_next_one_sees_it(visit, car):
    add_orders(car)
    number = car.propose("contributor", "type = combi -> pdc")
    page = visit("voter", f"{car.merged().url}vote/")
    says(page, "This rules out anything with type combi but without pdc")
    says(page, "None of the 15 possible orders breaks it")
    page.keyboard.press("d")
    says(page, "Give a reason against rule 7")
    page.keyboard.press("r")
    says(page, "This is public")
    page.get_by_label("Why is it wrong?").fill("It is optional there.")
    page.get_by_label("It forbids this").check()
    press(page, "Disagree, and post this")
    says(page, "Later voters see why")
    assert car.merged().rule(number)["support"] == 0

    page = visit("moderator", f"{car.url}vote/")
    says(page, "It is optional there.")
    says(page, "Says that this can be built")


def test_reject_suggests_wrong_and_publishing_shows_what_is_enforced_anyway(visit, car):
    add_orders(car)
    car.call("owner", "POST", "releases/", merge=car.call("owner", "GET", "merges/latest/")["id"])
    wrong = car.propose("contributor", "type = combi -> pdc")
    stronger = car.propose("contributor", "type = combi -> pdc and not skibag")
    page = visit("moderator", f"{car.merged().url}rules/{wrong}/")
    press(page, f"Reject rule {wrong}")
    expect(page.get_by_label("It is wrong")).to_be_checked()
    says(page, "Would leave the core")
    page.get_by_label("It is not wanted here").check()
    says(page, f"Rule {wrong} would hold all the same, because of rule {stronger}")
    page.get_by_label("It is wrong").check()
    page.get_by_label("Reason").fill("It is optional.")
    press(page, "Reject")
    says(page, f"Rejected rule {wrong} as wrong")
    assert car.merged().rule(stronger)["revives"] == wrong

    refusing = car.propose("contributor", "type = limo -> pdc")
    car.call("owner", "POST", "decisions/", action="approve", rules=[stronger, refusing])
    car.call("owner", "POST", "rules/4/decision/", action="reject", reason="Outdated.")
    page.goto(f"{car.merged().url}releases/new/")
    says(page, "It would refuse 9 real orders that release 1 allowed")
    says(page, "1 rule of release 1 has dropped out of force")
    says(page, "It would enforce 1 idea that was voted down or rejected")
    says(page, "thinly backed")
    expect(page.locator("main")).not_to_contain_text("✓")


def test_orders_that_list_their_options_and_a_retired_value(visit, car):
    page = visit("moderator", f"{car.url}desk/")
    follow(page, "Orders")
    text = "id,Options,count\nB-1,limo; skibag,30\nB-2,city | skibag,2\nB-3,combi; Roof box,1\n"
    upload(page, "orders.csv", text)
    press(page, "Preview the orders")
    says(page, "“Options” will be read as a list of the chosen options")
    says(page, "What if an order does not list an option?")
    says(page, "Roof box")
    press(page, "Add the orders")
    says(page, "Forbidden 2")
    assert car.cast["owner"].put(f"kbs/{car.slug}/values/retirement/?variable=type&value=limo").ok
    page.goto(f"{car.merged().url}releases/new/")
    says(page, "It would refuse 2 real orders")
    says(page, "30 orders would be refused only because a value is retired")
    follow(page, "See those orders")
    says(page, "B-1")
