"""Archiving, the rule limits, and publishing while people vote."""

from datetime import timedelta

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analysis import limits
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.worker import due
from community_kb.operations.archive import empty_archive
from community_kb.people.roles import set_role
from community_kb.proposals.writing import edit
from community_kb.variables.editing import rename
from community_kb.variables.suggestions import suggest
from tests.support.api import Caller
from tests.support.community import act, merged, proposal, revision, rule, statuses, vote
from tests.support.scene import set_scene


def test_an_archived_one_is_gone_for_all_but_its_owners_until_it_is_restored(car, owner, moderator):
    me = Caller(owner)
    vote(car, moderator, 1)
    assert "Archive it first" in me.post("deletion/", {"name": "Car"}, 400)["detail"]
    me.delete("")
    for other in (Caller(), Caller(moderator)):
        other.get("rules/", status=404)
        assert other.all("/kbs/", "slug") == []
    assert (me.all("/me/archive/", "slug"), list(due())) == (["car"], [])
    assert "archived" in me.post("rules/", {"text": "pdc"}, 403)["detail"]
    me.post("restoration/")
    assert (Caller().get("rules/")["count"], list(due())) == (6, [car])


def test_deleting_takes_its_name_and_leaves_nothing_behind(db):
    kb = set_scene()
    me = Caller(kb.memberships.get(role="owner").user)
    me.delete("")
    me.post("deletion/", {"name": "Van"}, 400)
    me.post("deletion/", {"name": "Car"}, 204)
    ours = (model for model in apps.get_models() if model.__module__.startswith("community_kb"))
    assert {model.__name__ for model in ours if model.objects.exists()} == {"User", "ApiToken", "Counter"}


def test_after_30_days_it_is_deleted(car):
    for days, left in ((29, 1), (31, 0)):
        KnowledgeBase.objects.update(archived_at=timezone.now() - timedelta(days=days))
        empty_archive()
        assert KnowledgeBase.objects.count() == left


def test_a_contributors_share_is_bounded_and_discarding_an_import_frees_its_room(
    car, owner, contributor, outsider, monkeypatch
):
    monkeypatch.setattr(limits, "RULES", 9)
    monkeypatch.setattr(limits, "RULES_OF_A_CONTRIBUTOR", 3)
    spammer, file = (
        Caller(outsider),
        SimpleUploadedFile("spam.kb", b"rules\n  pdc\n  skibag\n  not 4-wheel or type = xdrive\n"),
    )
    spammer.post(f"/imports/{spammer.post('imports/', {'file': file}, 201)['id']}/confirmation/")
    assert "at most 9 rules" in Caller(contributor).post("rules/", {"text": "not pdc"}, 400)["detail"]
    monkeypatch.setattr(limits, "RULES", 10)
    assert "at most 3 unapproved" in spammer.post("rules/", {"text": "not pdc"}, 400)["detail"]

    Caller(owner).post("decisions/", {"action": "discard", "reason": "Spam.", "filter": {"imported_with": 8}})
    assert [statuses(merged(car))[number] for number in (1, 7, 8, 9)] == [
        "core",
        "rejected",
        "rejected",
        "withdrawn",
    ]
    for text in ("type = limo -> pdc", "type = combi -> pdc"):
        proposal(car, contributor, text)
    assert Caller().get("rules/11/")["id"] == 11


def test_only_a_moderators_action_stops_the_publish_page(client, car, owner, contributor):
    client.force_login(owner)
    form = {"merge": 1, "revision": revision(car)}
    act(car, owner, "lock", 1)
    assert client.post("/kb/car/releases/new/", form).status_code == 409
    form["revision"] = revision(car)
    vote(car, contributor, 2)
    Caller(owner).post("releases/", form, 409)
    assert client.post("/kb/car/releases/new/", form).status_code == 302


def test_a_former_members_export_has_only_what_they_wrote(car, owner, contributor):
    KnowledgeBase.objects.update(is_public=False)
    edit(editor=contributor, rule=proposal(car, contributor, "pdc", "Mine."), text="type = limo -> pdc")
    suggest(author=contributor, kb=car, variable="type", values=["van"])
    set_role(actor=owner, kb=car, person=contributor, role=None)
    rename(moderator=owner, kb=car, name="type", value=None, to="secret")
    for note in ("A secret.", "Another secret."):
        edit(editor=owner, rule=rule(car, 7), text=None, note=note)
    merged(car)
    held = Caller(contributor).get("/me/data/")
    assert [(found["text"], found["note"], found["status"]) for found in held["rules"]] == [
        ("type = limo -> pdc", "Mine.", None)
    ]
    assert "secret" not in str(held)
