"""Making a knowledge base, from typed variables or from a file."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from community_kb.knowledge.access import require_may_create
from community_kb.knowledge.settings import Settings
from community_kb.pages.access import FORM, person
from community_kb.pages.files.uploading import FILE_KINDS, start_from_form
from community_kb.pages.forms import posted
from community_kb.pages.kbs.settings import SettingsForm
from community_kb.pages.responses import respond
from community_kb.transfer.creating import create_from_variables

_SUGGESTED_SETTINGS = {"is_public": True, "is_open": True, "quorum": 3}
_TEXTAREA_ATTRIBUTES = {
    "rows": 5,
    "class": "mono",
    "spellcheck": "false",
    "placeholder": 'type: city, limo, combi\nseats: 2..7\n"roof rack": yes, no',
}


class NewKbForm(SettingsForm):
    variables = forms.CharField(
        label="Type its variables",
        help_text="One a line: a name, a colon and its values. Put a name with spaces in double quotes.",
        required=False,
        strip=False,
        widget=forms.Textarea(_TEXTAREA_ATTRIBUTES),
    )
    file = forms.FileField(
        label="Or bring a file",
        help_text=f"{FILE_KINDS} You see a preview first.",
        required=False,
    )

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data.get("variables", "").strip()
        file = self.cleaned_data.get("file")
        if typed and file:
            self.add_error("file", "Give either typed variables or a file. You can import a file later too.")
        elif not (typed or file or self.has_error("file")):
            self.add_error("variables", "Type at least one variable, or choose a file.")
        return self.cleaned_data


@login_required
@require_http_methods(list(FORM))
def new_kb(request: HttpRequest) -> HttpResponse:
    owner = person(request)
    require_may_create(owner)
    form = NewKbForm(posted(request), request.FILES or None, initial=_SUGGESTED_SETTINGS)
    if form.is_valid():
        settings = Settings(**form.settings)
        if form.cleaned_data["file"]:
            if job := start_from_form(request, form, settings):
                return redirect("import", job.id)
        else:
            with form.refusals():
                variables = form.cleaned_data["variables"]
                kb = create_from_variables(owner=owner, settings=settings, variables=variables)
                messages.success(request, f"{kb.name} is ready. Propose its first rule.")
                return redirect("rules", kb.slug)
    return respond(request, "kbs/new.html", form=form)
