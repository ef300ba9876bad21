from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.steps import press, says


def test_an_owner_sees_that_the_receiver_stopped_a_webhook_and_resumes_it(car, shop, visit):
    car.call("owner", "POST", "webhooks/", url=shop.url)
    page = visit("owner", f"{car.url}desk/webhooks/")
    shop.statuses.append(410)
    press(page, f"Send a test to {shop.url}")
    says(page, "It hears of no release until you resume it")
    car.call("owner", "POST", "releases/", merge=car.call("owner", "GET", "merges/latest/")["id"])
    page.reload()
    says(page, "Not sent, as the webhook was stopped")
    assert not list(faults_of(page))

    press(page, f"Resume {shop.url}")
    says(page, "Delivered: release 1")
    expect(page.locator("#webhooks .notice")).to_have_count(0)
