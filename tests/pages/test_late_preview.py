"""A rejection's preview is asked for again whenever the moderator picks the other claim."""

from tests.support.community import act, revision


def test_the_button_goes_and_comes_back_with_the_claim(client, car, moderator):
    act(car, moderator, "reject", 3)
    client.force_login(moderator)

    def preview(**fields):
        asked = {"do": "reject:rule:3", "revision": revision(car), "solve": 1, **fields}
        return client.post("/kb/car/desk/decide/", asked, headers={"HX-Request": "true"}).text

    assert 'id="apply"' not in preview(claim="refute")

    nothing_to_do = preview(claim="reject")
    assert 'name="was_refused"' in nothing_to_do
    assert 'id="save"' not in nothing_to_do

    assert 'id="save"' in preview(claim="refute", was_refused=1)
