"""Who takes part: roles, suspensions, invitations, joining and leaving."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.moderation.decisions import MOST_REASON
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.forms import Form, SearchForm, posted, prose
from community_kb.pages.responses import paged, show
from community_kb.people import directory, invitations, roles, suspensions
from community_kb.proposals.models import Standing

_PEOPLE_A_PAGE = 50


class InviteForm(Form):
    """Nobody is invited as an owner, and only an owner invites moderators."""

    def __init__(self, request: HttpRequest, rights: Rights) -> None:
        super().__init__(posted(request))
        offered = [Role.CONTRIBUTOR, Role.MODERATOR] if rights.is_owner else [Role.CONTRIBUTOR]
        choices = [(role.value, role.label) for role in offered]
        self.fields["role"] = forms.ChoiceField(label="Invite as", choices=choices)


class RoleForm(Form):
    """Only an owner is offered the roles above that of a contributor."""

    def __init__(self, request: HttpRequest, rights: Rights, present_role: str | None) -> None:
        super().__init__(posted(request, "set"), initial={"role": present_role})
        offered = list(Role) if rights.is_owner else [Role.CONTRIBUTOR]
        choices = [(role.value, role.label) for role in offered]
        self.fields["role"] = forms.ChoiceField(choices=[("", "Not a member"), *choices], required=False)


class SuspendForm(Form):
    reason = prose("Reason", MOST_REASON, "It goes into the audit log.", required=True)


@kb_page(Need.MODERATE, FORM)
def people_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Lists the people, and makes invitation links. A link is shown once, as only its hash is kept."""
    kb = rights.kb
    form = InviteForm(request, rights)
    link = ""
    if form.is_valid():
        with form.refusals():
            role = Role(form.cleaned_data["role"])
            _, secret = invitations.invite(moderator=person(request), kb=kb, role=role)
            link = request.build_absolute_uri(reverse("join", args=[secret]))
    search = SearchForm(request.GET)
    page = paged(request, directory.people_of(kb, search.text), _PEOPLE_A_PAGE)
    context = {
        "page": page,
        "people": directory.participants(kb, list(page)),
        "search": search,
        "form": form,
        "link": link,
        "invitations": invitations.open_invitations(kb),
        "days": invitations.INVITATION_DAYS,
    }
    return show(request, rights, "people/list.html", **context)


@kb_page(Need.MODERATE, FORM)
def member(request: HttpRequest, rights: Rights, username: str) -> HttpResponse:
    """One person's page, on which a moderator sets their role, and suspends or reinstates them."""
    kb = rights.kb
    subject = directory.person_named(username)
    role = kb.memberships.filter(user=subject).values_list("role", flat=True).first()
    role_form = RoleForm(request, rights, role)
    suspend_form = SuspendForm(posted(request, "suspend"))

    if role_form.is_valid():
        with role_form.refusals():
            return _set_role(request, kb, subject, role_form.cleaned_data["role"])
    if suspend_form.is_valid():
        with suspend_form.refusals():
            reason = suspend_form.cleaned_data["reason"]
            suspensions.suspend(moderator=person(request), kb=kb, person=subject, reason=reason)
            messages.success(request, f"{subject} is suspended, and their votes no longer count.")
            return redirect("people", kb.slug)
    if posted(request, "reinstate"):
        suspensions.reinstate(moderator=person(request), kb=kb, person=subject)
        messages.success(request, f"{subject} is reinstated, and their votes count again.")
        return redirect("people", kb.slug)

    context = {
        "subject": subject,
        "role": role,
        "suspension": kb.suspensions.filter(user=subject).first(),
        "proposals": kb.rules.filter(author=subject, standing=Standing.OPEN).count(),
        "role_form": role_form,
        "suspend_form": suspend_form,
    }
    return show(request, rights, "people/member.html", **context)


def _set_role(request: HttpRequest, kb: KnowledgeBase, subject: User, chosen: str) -> HttpResponse:
    actor = person(request)
    role = Role(chosen) if chosen else None
    roles.set_role(actor=actor, kb=kb, person=subject, role=role)
    if role is None:
        messages.success(request, f"{subject} is no longer a member.")
    else:
        article = "an" if role is Role.OWNER else "a"
        messages.success(request, f"{subject} is now {article} {role}.")
    if subject == actor:
        # They may have just given up the right to see the list.
        return redirect("home")
    return redirect("people", kb.slug)


@kb_page(Need.MODERATE, POST)
def revoke_invitation(request: HttpRequest, rights: Rights, invitation_id: int) -> HttpResponse:
    invitations.revoke_invitation(moderator=person(request), kb=rights.kb, invitation_id=invitation_id)
    messages.success(request, "The link no longer works.")
    return redirect("people", rights.kb.slug)


@kb_page(Need.READ, POST)
def leave(request: HttpRequest, rights: Rights) -> HttpResponse:
    leaver = person(request)
    roles.set_role(actor=leaver, kb=rights.kb, person=leaver, role=None)
    messages.success(request, f"You are no longer a member of {rights.kb.name}.")
    return redirect("account")


@login_required
@require_http_methods(list(FORM))
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if request.method == "POST":
        kb = invitations.accept_invitation(person=person(request), secret=secret)
        messages.success(request, f"Welcome to {kb.name}.")
        return redirect("rules", kb.slug)
    invitation = invitations.invitation_for(secret)
    return render(request, "people/join.html", {"invitation": invitation})
