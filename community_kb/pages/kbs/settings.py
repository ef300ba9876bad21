"""A knowledge base's settings."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.settings import MOST_DESCRIPTION, MOST_QUORUM, change_settings
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted, prose
from community_kb.pages.responses import show


def _yes_or_no(label: str, yes: str, no: str) -> forms.TypedChoiceField:
    """A Boolean field as two radio buttons, each with its own words."""
    choices = [(True, yes), (False, no)]
    return forms.TypedChoiceField(
        label=label, choices=choices, coerce=lambda sent: sent == "True", widget=forms.RadioSelect
    )


class SettingsForm(Form):
    name = forms.CharField(max_length=120, help_text="Usually the name of the product.")
    description = prose("Description", MOST_DESCRIPTION)
    is_public = _yes_or_no("Who can see it", "Everyone", "Only its members")
    is_open = _yes_or_no(
        "Who can propose and vote", "Anyone who can see it and is signed in", "Only its members"
    )
    quorum = forms.IntegerField(
        min_value=1,
        max_value=MOST_QUORUM,
        help_text="How many votes in favour a rule needs before it counts, its author's included. "
        "We suggest 3 if anyone can take part, and 1 for a small team that trusts each other.",
    )

    @property
    def settings(self) -> dict[str, Any]:
        """The values of the fields above, without any that a subclass adds."""
        return {name: self.cleaned_data[name] for name in SettingsForm.base_fields}


@kb_page(Need.OWN, FORM)
def settings(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = SettingsForm(posted(request), initial=vars(rights.kb))
    for field in form.fields.values():
        # The form sends back what it showed, so that only the changed fields are saved. Saving the rest
        # would undo what another owner has changed meanwhile.
        field.show_hidden_initial = True
    if form.is_valid():
        with form.refusals():
            changed = {name: form.settings[name] for name in form.changed_data}
            change_settings(owner=person(request), kb=rights.kb, **changed)
            messages.success(request, "The settings are saved.")
            return redirect("settings", rights.kb.slug)
    return show(request, rights, "kbs/settings.html", form=form)
