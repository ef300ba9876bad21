"""Roles, suspensions and invitations."""

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import Role
from community_kb.knowledge.settings import change_settings
from community_kb.people import invitations, roles, suspensions
from community_kb.people.forgetting import delete_account
from community_kb.runtime.refusals import ForbiddenError, InvalidError, MissingError
from tests.support.community import (
    merged,
    refused,
    rule,
    statuses,
    unchanged,
    vote,
)


def role(kb, user):
    return require(user, kb, Need.READ).role


def test_an_owner_sets_any_role_and_a_moderator_only_a_contributors(
    car, owner, moderator, contributor, outsider
):
    roles.set_role(actor=moderator, kb=car, person=outsider, role=Role.CONTRIBUTOR)
    for actor, subject, wanted in [
        (moderator, outsider, Role.MODERATOR),
        (moderator, owner, None),
        (contributor, outsider, None),
    ]:
        with refused(car, ForbiddenError):
            roles.set_role(actor=actor, kb=car, person=subject, role=wanted)
    roles.set_role(actor=owner, kb=car, person=outsider, role=Role.MODERATOR)
    with unchanged(car):
        roles.set_role(actor=owner, kb=car, person=outsider, role=Role.MODERATOR)
    assert role(car, outsider) == "moderator"


def test_anyone_may_leave_but_the_last_owner(car, owner, contributor):
    with refused(car, InvalidError, "needs an owner"):
        roles.set_role(actor=owner, kb=car, person=owner, role=None)
    roles.set_role(actor=owner, kb=car, person=contributor, role=Role.OWNER)
    roles.set_role(actor=owner, kb=car, person=owner, role=None)
    assert (role(car, owner), role(car, contributor)) == (None, "owner")


def test_a_suspension_takes_votes_out_of_the_ranking_reversibly(car, moderator, outsider):
    vote(car, outsider, 6)
    suspensions.suspend(moderator=moderator, kb=car, person=outsider, reason="A second account.")
    assert (statuses(merged(car))[6], rule(car, 6).score) == ("redundant", 0)
    with unchanged(car):
        suspensions.suspend(moderator=moderator, kb=car, person=outsider, reason="Again.")
    with refused(car, ForbiddenError, "suspended"):
        vote(car, outsider, 1)
    suspensions.reinstate(moderator=moderator, kb=car, person=outsider)
    assert (statuses(merged(car))[6], rule(car, 6).score) == ("core", 1)
    with unchanged(car):
        suspensions.reinstate(moderator=moderator, kb=car, person=outsider)


def test_a_suspension_needs_a_moderator_and_a_reason_and_spares_moderators(
    car, owner, moderator, contributor
):
    with refused(car, ForbiddenError, "Only a moderator"):
        suspensions.suspend(moderator=contributor, kb=car, person=contributor, reason="Why not.")
    with refused(car, InvalidError, "Give a reason"):
        suspensions.suspend(moderator=moderator, kb=car, person=contributor, reason="")
    with refused(car, ForbiddenError, "cannot be suspended"):
        suspensions.suspend(moderator=moderator, kb=car, person=owner, reason="A coup.")


def test_an_invitation_opens_a_private_knowledge_base_and_is_stored_hashed(car, owner, outsider):
    change_settings(owner=owner, kb=car, is_public=False)
    _, secret = invitations.invite(moderator=owner, kb=car, role=Role.CONTRIBUTOR)
    assert secret not in str(list(car.invitations.values()))
    assert invitations.accept_invitation(person=outsider, secret=secret) == car
    with unchanged(car):
        invitations.accept_invitation(person=outsider, secret=secret)
        invitations.accept_invitation(person=owner, secret=secret)
    assert (role(car, outsider), role(car, owner)) == ("contributor", "owner")


def test_nobody_invites_above_their_right(car, owner, moderator, contributor):
    for inviter, wanted in [(contributor, Role.CONTRIBUTOR), (moderator, Role.MODERATOR)]:
        with refused(car, ForbiddenError):
            invitations.invite(moderator=inviter, kb=car, role=wanted)
    with refused(car, InvalidError):
        invitations.invite(moderator=owner, kb=car, role=Role.OWNER)


@pytest.mark.parametrize("end", ["revoked", "expired", "its maker demoted"])
def test_an_invitation_ends(car, owner, moderator, outsider, end):
    invitation, secret = invitations.invite(moderator=moderator, kb=car, role=Role.CONTRIBUTOR)
    if end == "revoked":
        invitations.revoke_invitation(moderator=owner, kb=car, invitation_id=invitation.id)
    elif end == "expired":
        car.invitations.update(expires_at=timezone.now())
    else:
        roles.set_role(actor=owner, kb=car, person=moderator, role=Role.CONTRIBUTOR)
    with refused(car, MissingError, "expired or was revoked"):
        invitations.accept_invitation(person=outsider, secret=secret)
    assert not invitations.open_invitations(car)


def test_an_invitation_does_not_lift_a_suspension(car, owner, outsider):
    suspensions.suspend(moderator=owner, kb=car, person=outsider, reason="Spam.")
    _, secret = invitations.invite(moderator=owner, kb=car, role=Role.MODERATOR)
    with refused(car, ForbiddenError, "suspended"):
        invitations.accept_invitation(person=outsider, secret=secret)


def test_an_owner_with_nobody_to_hand_over_to_can_delete_their_account(car, owner, outsider):
    before = statuses(car)
    delete_account(user=owner)
    assert (statuses(car), car.memberships.count()) == (before, 0)
    for _ in range(2):
        call_command("appoint", "car", "outsider")
    assert require(outsider, car, Need.OWN).is_owner
    assert car.audit_log.filter(detail__contains="operator").count() == 1


@pytest.mark.parametrize(
    ("slug", "name", "words"),
    [
        ("van", "owner", "no knowledge base “van”"),
        ("car", "x", "nobody called"),
        ("car", "outsider", "suspended"),
    ],
)
def test_appointing_names_what_is_wrong(car, owner, outsider, slug, name, words):
    suspensions.suspend(moderator=owner, kb=car, person=outsider, reason="Spam.")
    with refused(car, CommandError, words):
        call_command("appoint", slug, name)
