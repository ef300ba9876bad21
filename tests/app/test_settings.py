from django.contrib.auth.models import AnonymousUser

from community_kb.knowledge.access import Need, open_kb, visible_to
from community_kb.knowledge.audit import audit_log
from community_kb.knowledge.settings import change_settings
from community_kb.runtime.refusals import ForbiddenError, MissingError
from tests.support.community import (
    merged,
    proposal,
    refused,
    statuses,
    unchanged,
    vote,
)


def test_a_higher_quorum_sends_rules_back_to_wait(car, owner, contributor):
    new = proposal(car, contributor, "type = limo -> pdc")
    assert statuses(merged(car))[new.number] == "core"
    change_settings(owner=owner, kb=car, quorum=2)
    assert statuses(merged(car))[new.number] == "waiting"


def test_a_new_name_is_logged_and_calls_for_no_merge(car, owner):
    change_settings(owner=owner, kb=car, name="Van")
    assert (car.name, car.up_to_date) == ("Van", True)
    assert audit_log(car)[0].detail == "name: from “Car” to “Van”"
    with unchanged(car):
        change_settings(owner=owner, kb=car, name="Van")


def test_only_an_owner_changes_settings(car, moderator):
    with refused(car, ForbiddenError, "Only an owner"):
        change_settings(owner=moderator, kb=car, quorum=5)


def test_members_only_shuts_outsiders_out_of_contributing_but_not_of_reading(
    car, owner, contributor, outsider
):
    change_settings(owner=owner, kb=car, is_open=False)
    with refused(car, ForbiddenError, "Only members"):
        vote(car, outsider, 1)
    vote(car, contributor, 1)
    assert open_kb(outsider, "car", Need.READ).kb == car


def test_a_private_knowledge_base_is_missing_to_all_but_its_members(car, owner, contributor, outsider):
    change_settings(owner=owner, kb=car, is_public=False)
    assert [list(visible_to(who)) for who in (contributor, outsider, AnonymousUser())] == [[car], [], []]
    with refused(car, MissingError):
        proposal(car, outsider, "pdc")
