"""The audit log's page, with its filters."""

from django import forms
from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.audit import audit_log
from community_kb.knowledge.models import Act
from community_kb.pages.access import kb_page
from community_kb.pages.forms import FilterForm, search_field
from community_kb.pages.responses import paged, show
from community_kb.proposals.models import LARGEST_NUMBER

_ENTRIES_A_PAGE = 50
_ACTS = [(act, act.capitalize()) for act in Act.values]


class AuditForm(FilterForm):
    q = search_field("In reasons and details")
    action = forms.ChoiceField(choices=[("", "All decisions"), *_ACTS])
    actor = forms.CharField(label="Who", widget=forms.TextInput({"placeholder": "Anyone"}))
    rule = forms.IntegerField(
        min_value=1, max_value=LARGEST_NUMBER, widget=forms.NumberInput({"placeholder": "Any"})
    )


@kb_page(Need.MODERATE)
def audit(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = AuditForm(request.GET)
    entries = audit_log(rights.kb, **form.given)
    page = paged(request, entries, _ENTRIES_A_PAGE)
    return show(request, rights, "kbs/audit.html", form=form, page=page)
