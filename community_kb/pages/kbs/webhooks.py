"""An owner's webhooks, and the log of their deliveries."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from community_kb.knowledge.access import Need, Rights
from community_kb.notifications.webhooks.models import Delivery
from community_kb.notifications.webhooks.services import (
    MOST_URL,
    add_webhook,
    remove_webhook,
    resume_webhook,
    send_test,
)
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import paged, show


class WebhookForm(Form):
    url = forms.CharField(label="Address", max_length=MOST_URL, widget=forms.URLInput)


@never_cache
@kb_page(Need.OWN, FORM)
def webhooks(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Lists the webhooks, and adds one. Its secret is shown only once, in the answer to the form."""
    kb = rights.kb
    form = WebhookForm(posted(request))
    secret = ""
    if form.is_valid():
        with form.refusals():
            webhook = add_webhook(owner=person(request), kb=kb, url=form.cleaned_data["url"])
            secret = webhook.secret
            form = WebhookForm()
    deliveries = Delivery.objects.filter(webhook__kb=kb).select_related("webhook")
    context = {
        "form": form,
        "secret": secret,
        "webhooks": kb.webhooks.all(),
        "is_on": bool(settings.WEBHOOK_HOSTS),
        "page": paged(request, deliveries),
    }
    return show(request, rights, "kbs/webhooks.html", **context)


@kb_page(Need.OWN, POST)
def act_on_webhook(request: HttpRequest, rights: Rights, webhook_id: int) -> HttpResponse:
    """Removes, resumes or tests a webhook, by the button that was pressed."""
    if "remove" in request.POST:
        remove_webhook(owner=person(request), kb=rights.kb, webhook_id=webhook_id)
        messages.success(request, "The webhook is removed.")
    elif "resume" in request.POST:
        resume_webhook(owner=person(request), kb=rights.kb, webhook_id=webhook_id)
        messages.success(request, "The webhook is resumed. If it missed the newest release, it is told now.")
    else:
        send_test(owner=person(request), kb=rights.kb, webhook_id=webhook_id)
        messages.success(request, "A test is on its way. The log below shows the answer.")
    return redirect("webhooks", rights.kb.slug)
