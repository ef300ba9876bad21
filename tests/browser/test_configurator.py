from playwright.sync_api import expect

from tests.browser.steps import editor, follow, press, says

PHONE = """\
features
  Phone
    mandatory
      Screen
        alternative
          Basic
          Colour
    optional
      Camera
      Apps
        optional
{apps}
constraints
  Camera => Colour
""".format(apps="\n".join(f"          App{n}" for n in range(90)))


def row(page, variable):
    return page.get_by_role("group", name=variable, exact=True)


def test_impossible_values_are_greyed_out_and_explained(car, visit):
    page = visit(None, f"{car.url}try/")
    press(row(page, "fuel"), "4l")
    expect(page).to_have_url(f"{car.url}try/?v.fuel=4l")
    expect(row(page, "type").locator(".impossible")).to_contain_text(["limo", "combi", "xdrive"])
    expect(row(page, "fuel").locator(".impossible")).to_have_count(0)

    press(row(page, "skibag"), "yes is impossible. Why not?")
    expect(page.locator("#why-not .pairs li")).to_have_text(["fuel 4l"])
    assert sorted(page.locator("#why-not .number").all_inner_texts()) == ["#2", "#3"]

    press(page, "Complete it for me")
    expect(page.locator("#completed")).to_contain_text("type city")
    shared = visit(None, page.url)
    expect(shared.locator("#completed")).to_contain_text("fuel 4l")
    press(shared, "Undo fuel")
    expect(shared.locator(".impossible")).to_have_count(0)
    shared.go_back()
    expect(row(shared, "fuel").locator(".chosen")).to_have_text("4l")


def test_choices_that_should_not_be_possible_become_a_draft_rule(car, visit):
    page = visit("contributor", f"{car.url}try/?v.type=limo&v.pdc=no")
    follow(page, "This should not be possible")
    expect(editor(page)).to_have_value("not (type = limo and not pdc)")
    press(page, "Propose")
    expect(page.locator("#why h2")).to_have_text("In the core")
    page.goto(f"{car.url}try/?v.type=limo&v.pdc=no&v.colour=red")
    says(page, "These choices do not go together")
    says(page, "no such variable or value: colour = red")


def test_a_feature_tree_unfolds(make_kb, visit):
    page = visit(None, f"{make_kb(PHONE, 'phone.uvl').url}try/")
    expect(row(page, "Basic")).to_have_count(0)
    press(page, "Screen")
    says(page, "Exactly one of")
    press(row(page, "Camera"), "yes")
    press(row(page, "Basic"), "yes is impossible. Why not?")
    expect(page.locator("#why-not")).to_contain_text("Screen allows at most 1 of Basic and Colour")

    press(page, "Apps")
    press(page, "Show 60 more")
    expect(row(page, "App89")).to_be_visible()
    page.get_by_label("Find a variable").fill("app77")
    press(page, "Search")
    expect(page.locator(".choice")).to_have_count(1)
    expect(page.locator(".sticky")).to_contain_text("Camera yes")
