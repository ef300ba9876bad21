from tests.support.api import Caller
from tests.support.community import kb_from, released, unchanged

ODD = "in/out?&=%2F #"
OF_ODD = "variable=in%2Fout%3F%26%3D%252F+%23"


def test_a_name_can_hold_any_character_through_its_whole_life(car, moderator):
    me = Caller(moderator)
    me.post("variables/", {"name": ODD, "values": ["a/b", ".."]}, 201)
    assert me.post(f"values/?{OF_ODD}", {"values": ["c"]}, 201)["values"] == ["a/b", "..", "c"]
    changed = me.patch(f"values/?{OF_ODD}&value=a%2Fb", {"name": "b/a", "description": "Reversed."})
    assert changed["value_descriptions"] == {"b/a": "Reversed."}
    me.delete(f"values/?{OF_ODD}&value=..")
    assert me.all("variables/", "values", q="OUT?") == [["b/a", "c"]]
    assert me.patch(f"variables/?{OF_ODD}", {"name": "/"})["name"] == "/"
    me.delete(f"variables/?{OF_ODD}", 404)
    me.delete("variables/?variable=/")
    assert me.get("variables/")["count"] == 5


def test_removing_a_value_without_naming_one_removes_nothing(car, moderator):
    with unchanged(car):
        assert Caller(moderator).delete("values/?variable=pdc", 400)["field"] == "value"


def test_a_refused_removal_lists_the_rules(car, moderator):
    assert Caller(moderator).delete("variables/?variable=fuel", 400)["rules"] == [3, 4, 5]


def test_a_stale_rename_is_refused_and_a_release_keeps_the_old_name(car, moderator):
    me, seen = Caller(moderator), released(car, moderator).kb.revision
    me.patch("variables/?variable=pdc", {"name": "aid", "revision": seen})
    me.patch("variables/?variable=fuel", {"name": "tank", "revision": seen}, 409)
    assert (me.all("variables/", "name")[-1], me.all("variables/", "name", release=1)[-1]) == ("aid", "pdc")


def test_a_suggestion_is_previewed_and_answered(car, moderator, contributor):
    me = Caller(moderator)
    suggestion = Caller(contributor).post("suggestions/", {"variable": "type", "values": ["van"]}, 201)
    assert me.all("suggestions/", answer="open") == [suggestion["id"]]
    assert me.post("values/preview/?variable=type", {"values": ["van"]})["entering"][0]["rule"] == 6
    assert me.post(f"suggestions/{suggestion['id']}/answer/", {"accept": True})["answer"] == "accepted"
    assert (me.all("suggestions/", answer="open"), me.all("variables/", "name", q="van")) == ([], ["type"])


def test_the_tree_comes_from_the_top_down(owner):
    kb_from(
        "structure\n  bike\n    mandatory\n      brake\n        alternative\n          rim\n          disc\n",
        owner,
    )
    assert Caller().get("tree/")["results"] == [
        {"parent": "bike", "kind": "mandatory", "children": ["brake"], "bounds": [1, 1]},
        {"parent": "brake", "kind": "alternative", "children": ["rim", "disc"], "bounds": [1, 1]},
    ]
