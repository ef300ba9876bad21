from tests.support.api import Caller


def test_someone_joins_by_invitation_is_promoted_and_leaves(car, owner, outsider):
    boss, guest = Caller(owner), Caller(outsider)
    boss.patch("", {"is_public": False})
    invitation = boss.post("invitations/", {"role": "contributor"}, 201)
    assert invitation["link"] == f"http://testserver/join/{invitation['secret']}/"
    assert invitation["secret"] not in str(boss.get("invitations/"))
    assert guest.post("/me/memberships/", {"secret": invitation["secret"]})["me"]["role"] == "contributor"
    assert boss.put("people/outsider/membership/", {"role": "moderator"})["role"] == "moderator"
    guest.delete("people/outsider/membership/")
    guest.get("", status=404)
    boss.delete(f"invitations/{invitation['id']}/")
    guest.post("/me/memberships/", {"secret": invitation["secret"]}, 404)


def test_a_suspension_shows_to_both_sides_and_is_lifted(car, moderator, outsider):
    boss, guest = Caller(moderator), Caller(outsider)
    guest.post("rules/", {"text": "pdc"}, 201)
    suspended = boss.put("people/outsider/suspension/", {"reason": "Spam."})
    assert suspended == {"username": "outsider", "role": None, "is_suspended": True, "rule_count": 1}
    assert (guest.get("")["me"]["can_contribute"], guest.get("rules/7/")["score"]) == (False, 0)
    boss.delete("people/outsider/suspension/")
    assert boss.all("people/", "is_suspended", q="OUTS") == [False]
    boss.put("people/nobody/suspension/", {"reason": "Spam."}, 404)
