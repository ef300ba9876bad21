"""Who takes part: roles, suspensions, invitations, joining and leaving."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import Role
from community_kb.moderation.decisions import MOST_REASON
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.forms import Form, SearchForm, posted, prose
from community_kb.pages.responses import paged, show
from community_kb.people import directory, invitations, roles, suspensions
from community_kb.proposals.models import Standing


class InviteForm(Form):
    role = forms.ChoiceField(label="Invite as", choices=Role.choices[:2])


class RoleForm(Form):
    role = forms.ChoiceField(choices=[("", "Not a member"), *Role.choices], required=False)


class SuspendForm(Form):
    reason = prose("Reason", MOST_REASON, "It goes into the audit log.", required=True)


@kb_page(Need.MODERATE, FORM)
def people_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    """A new link is shown once, in the answer to the form, as only its hash is kept."""
    kb, form, search, link = rights.kb, InviteForm(posted(request)), SearchForm(request.GET), ""
    if not rights.is_owner:
        form.fields["role"] = forms.ChoiceField(label="Invite as", choices=Role.choices[:1])
    if form.is_valid():
        with form.refusals():
            _, secret = invitations.invite(
                moderator=person(request), kb=kb, role=Role(form.cleaned_data["role"])
            )
            link = request.build_absolute_uri(reverse("join", args=[secret]))
    page = paged(request, directory.people_of(kb, search.text), 50)
    context = {
        "invitations": invitations.open_invitations(kb),
        "days": invitations.INVITATION_DAYS,
        "link": link,
    }
    return show(
        request,
        rights,
        "people/list.html",
        page=page,
        people=directory.participants(kb, list(page)),
        form=form,
        search=search,
        **context,
    )


@kb_page(Need.MODERATE, FORM)
def member(request: HttpRequest, rights: Rights, username: str) -> HttpResponse:
    kb, actor, subject = rights.kb, person(request), directory.person_named(username)
    role = kb.memberships.filter(user=subject).values_list("role", flat=True).first()
    role_form = RoleForm(posted(request, "set"), initial={"role": role})
    if not rights.is_owner:
        role_form.fields["role"] = forms.ChoiceField(
            choices=[("", "Not a member"), Role.choices[0]], required=False
        )
    suspend_form = SuspendForm(posted(request, "suspend"))
    if role_form.is_valid():
        with role_form.refusals():
            wanted = role_form.cleaned_data["role"]
            roles.set_role(actor=actor, kb=kb, person=subject, role=Role(wanted) if wanted else None)
            news = f"{subject} is now {'an' if wanted == Role.OWNER else 'a'} {wanted}."
            messages.success(request, news if wanted else f"{subject} is no longer a member.")
            return redirect("home") if subject == actor else redirect("people", kb.slug)
    if suspend_form.is_valid():
        with suspend_form.refusals():
            suspensions.suspend(moderator=actor, kb=kb, person=subject, **suspend_form.cleaned_data)
            messages.success(request, f"{subject} is suspended, and their votes no longer count.")
            return redirect("people", kb.slug)
    if posted(request, "reinstate"):
        suspensions.reinstate(moderator=actor, kb=kb, person=subject)
        messages.success(request, f"{subject} is reinstated, and their votes count again.")
        return redirect("people", kb.slug)
    context = {"subject": subject, "role": role, "suspension": kb.suspensions.filter(user=subject).first()}
    proposals = kb.rules.filter(author=subject, standing=Standing.OPEN).count()
    return show(
        request,
        rights,
        "people/member.html",
        proposals=proposals,
        role_form=role_form,
        suspend_form=suspend_form,
        **context,
    )


@kb_page(Need.MODERATE, POST)
def revoke_invitation(request: HttpRequest, rights: Rights, invitation_id: int) -> HttpResponse:
    invitations.revoke_invitation(moderator=person(request), kb=rights.kb, invitation_id=invitation_id)
    messages.success(request, "The link no longer works.")
    return redirect("people", rights.kb.slug)


@kb_page(Need.READ, POST)
def leave(request: HttpRequest, rights: Rights) -> HttpResponse:
    roles.set_role(actor=person(request), kb=rights.kb, person=person(request), role=None)
    messages.success(request, f"You are no longer a member of {rights.kb.name}.")
    return redirect("account")


@login_required
@require_http_methods(list(FORM))
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if request.method == "POST":
        kb = invitations.accept_invitation(person=person(request), secret=secret)
        messages.success(request, f"Welcome to {kb.name}.")
        return redirect("rules", kb.slug)
    return render(request, "people/join.html", {"invitation": invitations.invitation_for(secret)})
