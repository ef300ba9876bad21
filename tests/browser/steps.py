"""Steps that several browser tests take."""

from playwright.sync_api import expect

from testbed.site import PASSWORD


def sign_in(page, name, password):
    page.get_by_label("Login").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign In").click()
    expect(page.get_by_role("navigation", name="Site")).to_contain_text(name)


def sign_up(page, name, email=""):
    page.get_by_role("link", name="Sign up", exact=True).click()
    page.get_by_label("Username").fill(name)
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password (again)").fill(PASSWORD)
    press(page, "Sign Up")
    expect(page.get_by_role("navigation", name="Site")).to_contain_text(name)


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def follow(within, name):
    within.get_by_role("link", name=name, exact=True).click()


def says(page, text):
    expect(page.locator("main")).to_contain_text(text)


def editor(page):
    """The rule's text field, once its completions have loaded."""
    return page.locator("#id_text[data-ready]")


def upload(page, name, text):
    page.locator("[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    )
