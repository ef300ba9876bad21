"""A person's own pages: their rules, notifications, tokens and account."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from community_kb.accounts import services
from community_kb.accounts.models import Digest, User
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.services import mark_read, notifications_of
from community_kb.operations.archive import archive_of
from community_kb.pages.access import FORM, person
from community_kb.pages.forms import FilterForm, Form, posted
from community_kb.pages.responses import paged, respond
from community_kb.people.forgetting import delete_account
from community_kb.people.personal_data import export_account
from community_kb.proposals.browsing import rules_by
from community_kb.proposals.models import Status

_NOTIFICATIONS_A_PAGE = 50


class MyRulesForm(FilterForm):
    status = forms.ChoiceField(choices=[("", "Any"), *Status.choices])


class DigestForm(Form):
    digest = forms.ChoiceField(
        label="E-mail me unread notifications", choices=Digest.choices, widget=forms.RadioSelect
    )


class TokenForm(Form):
    name = forms.CharField(
        max_length=100, help_text="What it is for, so that you can tell your tokens apart."
    )
    kb = forms.ModelChoiceField(
        KnowledgeBase.objects.none(), label="Knowledge base", required=False, empty_label="All of them"
    )
    is_read_only = forms.BooleanField(
        label="Read-only",
        required=False,
        help_text="It can download, configure and validate, but change nothing.",
    )

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data)
        kb_field = self.fields["kb"]
        assert isinstance(kb_field, forms.ModelChoiceField)
        visible_ids = visible_to(user).values("id")
        kb_field.queryset = KnowledgeBase.objects.filter(id__in=visible_ids).order_by("name")


class DeletionForm(Form):
    username = forms.CharField(
        label="Type your user name to confirm", widget=forms.TextInput({"autocomplete": "off"})
    )


@login_required
@require_safe
def my_rules(request: HttpRequest) -> HttpResponse:
    form = MyRulesForm(request.GET)
    rules = rules_by(person(request)).filter(**form.given)
    return respond(request, "me/rules.html", form=form, page=paged(request, rules))


@login_required
@require_safe
def notifications(request: HttpRequest) -> HttpResponse:
    """Lists the notifications, and marks them as read up to the newest on the page."""
    user = person(request)
    page = paged(request, notifications_of(user), _NOTIFICATIONS_A_PAGE)
    # They are fetched before they are marked, so that this page still shows which are new.
    shown = list(page)
    if shown:
        mark_read(user=user, up_to=shown[0].id)
    return respond(request, "me/notifications.html", page=page)


@login_required
@require_http_methods(list(FORM))
def account(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = DigestForm(posted(request), initial={"digest": user.digest})
    if form.is_valid():
        services.set_digest(user=user, **form.cleaned_data)
        messages.success(request, "Your choice is saved.")
        return redirect("account")
    memberships = user.memberships.filter(kb__archived_at=None).select_related("kb").order_by("kb__name")
    context = {"form": form, "memberships": memberships, "archive": archive_of(user)}
    return respond(request, "me/account.html", **context)


@login_required
@require_http_methods(list(FORM))
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    """Lists the API tokens, and makes one. Its secret is shown only once, in the answer to the form."""
    user = person(request)
    form = TokenForm(user, posted(request))
    secret = ""
    if form.is_valid():
        with form.refusals():
            kb = form.cleaned_data["kb"]
            _, secret = services.create_token(
                user=user,
                name=form.cleaned_data["name"],
                kb_id=kb.id if kb else None,
                is_read_only=form.cleaned_data["is_read_only"],
            )
            form = TokenForm(user)
    context = {"form": form, "secret": secret, "tokens": user.tokens.select_related("kb")}
    return respond(request, "me/tokens.html", **context)


@login_required
@require_POST
def revoke_token(request: HttpRequest, token_id: int) -> HttpResponse:
    services.revoke_token(user=person(request), token_id=token_id)
    messages.success(request, "The token no longer works.")
    return redirect("tokens")


@login_required
@require_safe
@never_cache
def my_data(request: HttpRequest) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="community-kb-account.json"'}
    data = export_account(person(request))
    return JsonResponse(data, headers=headers, json_dumps_params={"indent": 2})


@login_required
@require_http_methods(list(FORM))
def delete(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = DeletionForm(posted(request))
    if form.is_valid() and form.cleaned_data["username"] != user.username:
        form.add_error("username", f"That is not your user name, which is {user}.")
    if form.is_valid():
        with form.refusals():
            delete_account(user=user)
            logout(request)
            messages.success(request, "Your account is deleted.")
            return redirect("home")
    return respond(request, "me/delete.html", form=form)
