from playwright.sync_api import expect

from tests.browser.steps import editor, follow, press, says, sign_up, upload
from tests.support.community import CAR


def test_a_newcomer_goes_from_a_file_to_a_core_that_the_votes_decide(site, visit):
    page = visit(None, site.url)
    sign_up(page, "newcomer")
    follow(page, "New knowledge base")
    page.get_by_label("Name").fill("First car")
    page.get_by_label("Quorum").fill("1")
    upload(page, "car.kb", CAR)
    press(page, "Create")
    says(page, "6 rules will be added as approved")
    press(page, "Import")
    expect(page.locator("#idea-1")).to_contain_text("In the core")
    rules = page.url

    desk = page.context.new_page()
    desk.goto(f"{rules}desk/core/")
    expect(desk.locator("#row-1")).to_be_visible()
    page.bring_to_front()
    follow(page, "Propose")
    editor(page).fill("not (4-wheel and type != xdrive)")
    press(page, "Propose")
    expect(page.locator("#why h2")).to_have_text("In the core")
    desk.bring_to_front()
    expect(desk.locator("#row-7")).to_be_visible()
    expect(desk.locator("#row-1")).to_have_count(0)

    other = visit("voter", rules)
    press(other, "Prefer wording 1")
    expect(other.locator("#idea-1 li", has_text="#1")).to_contain_text("in use")
    expect(desk.locator("#row-1")).to_be_visible()
    expect(desk.locator("#row-7")).to_have_count(0)


def test_typed_variables_make_a_knowledge_base_and_a_refusal_keeps_them(site, visit):
    page = visit("owner", f"{site.url}/new/")
    expect(page.get_by_label("Quorum")).to_have_value("3")
    page.get_by_label("Name").fill("Bicycle")
    page.get_by_label("Type its variables").fill("frame: steel, alloy\nframe: a, b")
    press(page, "Create")
    says(page, "already declared on line 1")
    expect(page.get_by_label("Name")).to_have_value("Bicycle")
    expect(page.get_by_label("Type its variables")).to_have_value("frame: steel, alloy\nframe: a, b")

    page.get_by_label("Type its variables").fill("frame: steel, alloy\ngears: 1..3")
    press(page, "Create")
    says(page, "No rules yet")
    follow(page, "Variables")
    expect(page.locator(".variable", has_text="gears").locator(".pairs li")).to_have_text(["1", "2", "3"])


def test_proposing_and_voting_work_without_scripts(car, visit):
    page = visit("contributor", f"{car.url}propose/", java_script_enabled=False)
    page.get_by_label("Rule", exact=True).fill("if pdc then type = limoo")
    page.get_by_label("Why does it hold?").fill("From the price list.")
    press(page, "Propose")
    expect(page.locator("#check mark")).to_have_text("limoo")
    expect(page.get_by_label("Why does it hold?")).to_have_value("From the price list.")

    page.get_by_label("Rule", exact=True).fill("if pdc then type = limo")
    press(page, "Check it first")
    says(page, "This says something new.")
    press(page, "Propose")
    says(page, "Your rule is number 7")

    other = visit("voter", car.url, java_script_enabled=False)
    press(other, "Disagree with rule 7")
    expect(other.locator("#idea-7 .tally b")).to_have_text("0")
    other.goto(f"{car.url}try/")
    press(other.get_by_role("group", name="fuel"), "4l")
    expect(other).to_have_url(f"{car.url}try/?v.fuel=4l")
