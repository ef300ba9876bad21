import pytest
from playwright.sync_api import expect

from tests.browser.steps import editor, follow, press, says


@pytest.fixture
def page(car, visit):
    return visit("contributor", f"{car.url}propose/")


def completions(page):
    return page.locator("#completions code")


def test_variables_and_then_their_values_complete_by_keyboard(page):
    editor(page).press_sequentially("if sk")
    expect(completions(page)).to_have_text(["skibag"])
    page.keyboard.press("Tab")
    page.keyboard.type("then fu")
    for key in ("Enter", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(completions(page)).to_have_text(["4l", "6l", "10l"])
    page.keyboard.type("6\n")
    expect(editor(page)).to_have_value("if skibag then fuel != 6l ")
    says(page, "Skibag cannot be combined with 6l fuel.")
    page.keyboard.press("Control+Enter")
    says(page, "Your rule is number 7")


def test_sets_and_tables_complete_the_right_variables_values(page):
    editor(page).press_sequentially("type not in {city, c")
    expect(completions(page)).to_have_text(["city", "combi"])
    editor(page).fill("(type, fuel) in {(city, 4l), (limo, ")
    expect(completions(page)).to_have_text(["4l", "6l", "10l"])


def test_an_error_is_marked_at_its_place_and_one_click_mends_it(page):
    editor(page).fill("if pdc\nthen tpye = limo")
    expect(page.locator("#underlay mark")).to_have_text("tpye")
    page.keyboard.press("Escape")
    press(page, "Use type")
    expect(editor(page)).to_have_value("if pdc\nthen type = limo")
    says(page, "This says something new.")


def test_the_builder_writes_the_same_text(page):
    editor(page).fill("pdc or skibag")
    premise, consequence = (page.get_by_role("group", name=side, exact=True) for side in ("If", "Then"))
    premise.get_by_role("combobox", name="Variable").select_option("type")
    press(premise, "city")
    press(premise, "limo")
    press(premise, "+ Add a condition")
    premise.get_by_role("combobox", name="Variable").last.select_option("skibag")
    consequence.get_by_role("combobox", name="Variable").select_option("pdc")
    consequence.get_by_label("Relation").select_option("is not chosen")
    expect(editor(page)).to_have_value("pdc or skibag")
    press(page, "Use this instead of what I typed")
    expect(editor(page)).to_have_value("if type in {city, limo} and skibag then not pdc")
    says(page, "With type city or limo, skibag cannot be combined with pdc.")


def test_a_large_vocabulary_is_searched_and_not_listed(make_kb, visit):
    kb = make_kb(
        "variables\n" + "".join(f"  part{n}: yes, no\n" for n in range(14_000)) + '  "roof rack": a, b\n'
    )
    page = visit("contributor", f"{kb.url}propose/")
    editor(page).press_sequentially("part1399")
    expect(completions(page)).to_have_count(8)
    editor(page).fill("rack")
    page.keyboard.press("Tab")
    expect(editor(page)).to_have_value('"roof rack" ')
    editor(page).fill("")
    page.get_by_role("group", name="Then").get_by_label("Variable").fill("part13999")
    expect(editor(page)).to_have_value("part13999")


def test_a_sections_name_completes_and_stands_for_its_options(make_kb, visit):
    kb = make_kb(
        "variables\n" + "".join(f'  {name}: yes, no\n    @section "Extras"\n' for name in ("Deck", "Lamp"))
    )
    page = visit("contributor", f"{kb.url}propose/")
    editor(page).press_sequentially("at most one Ext")
    expect(completions(page)).to_have_text(["Extras"])
    page.keyboard.press("Tab")
    says(page, "At most one of Deck and Lamp can be chosen.")


def test_the_live_check_says_what_a_rule_would_do(car, visit):
    car.propose("voter", "pdc or skibag")
    car.call("owner", "POST", "rules/7/decision/", action="reject", reason="Both are optional.")
    page = visit("contributor", f"{car.merged().url}propose/")
    for text, expected in {
        "pdc or not pdc": ["always true"],
        "fuel = 4l -> not skibag": ["already cover", "#2", "#3"],
        "fuel = 4l and type = limo": ["no configuration would be valid", "#3"],
        "type = city -> fuel = 6l": ["no configuration with 4l fuel", "#3"],
        "not pdc -> skibag": ["Both are optional."],
        "skibag -> type = combi": ["something new", "skibag yes", "this core rule redundant", "#2"],
    }.items():
        editor(page).fill(text)
        for words in expected:
            expect(page.locator("#check")).to_contain_text(words)

    newer = car.propose("voter", "pdc -> type != city")
    editor(page).fill("type = city excludes pdc")
    page.keyboard.press("Escape")
    press(page, f"Vote for rule {newer} instead")
    says(page, f"Your vote for rule {newer} is counted")
    assert car.rule(newer)["support"] == 2


def test_an_author_rewords_and_a_late_change_of_meaning_is_a_new_proposal(car, visit):
    number = car.propose("contributor", "pdc -> type = limo")
    car.call("voter", "PUT", f"rules/{number}/vote/", value=1)
    page = visit("contributor", f"{car.url}rules/{number}/")
    follow(page, "Edit")
    editor(page).fill("if pdc then type = limo")
    press(page, "Save")
    says(page, "keeps its votes")
    expect(page.locator("#history")).to_contain_text("pdc -> type = limo")

    follow(page, "Edit")
    editor(page).fill("if pdc then type = combi")
    press(page, "Save")
    says(page, "rule 7 stays as it was")
    assert (car.rule(7)["score"], car.rule(8)["score"]) == (2, 1)
    press(page, "Withdraw")
    expect(page.locator("#why h2")).to_have_text("Withdrawn")


def test_a_suggested_value_is_accepted_after_a_preview(page, car, visit):
    follow(page, "suggest it")
    page.get_by_label("Variable", exact=True).fill("type")
    page.get_by_label("New values").fill("roadster, pick up")
    press(page, "Suggest")

    desk = visit("moderator", f"{car.url}variables/")
    follow(desk, "Answer about type")
    expect(desk.locator(".cited", has_text="Already covered → In the core")).to_contain_text("#6")
    press(desk, "Accept")
    expect(desk.locator(".variable", has_text="xdrive")).to_contain_text("pick up")
    page.goto(page.url.split("/kb/")[0] + "/me/notifications/")
    says(page, "“type: roadster, pick up” was accepted")
