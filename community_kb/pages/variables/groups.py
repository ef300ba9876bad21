"""Adding a whole group of options by pasting its lines."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis import limits
from analysis.formats.sheets.interview import Pick
from analysis.language.quantities import Attributes
from analysis.questions.sums import with_unit
from analysis.sentences.english import in_english
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.parts.previews import is_confirmed, preview_context
from community_kb.pages.responses import show
from community_kb.pages.variables.forms import section_field
from community_kb.variables import groups
from community_kb.variables.editing import MOST_NAME
from community_kb.variables.group_plans import GroupPlan, WantedGroup
from community_kb.variables.pasted_options import read_options

_MOST_CHARACTERS = 500_000
_PICKS = [(Pick.ONE.value, "Pick one, such as a colour"), (Pick.ANY.value, "Pick any, such as extras")]


class GroupForm(Form):
    name = forms.CharField(label="Name of the group", max_length=MOST_NAME)
    pick = forms.ChoiceField(label="How is it chosen?", choices=_PICKS, widget=forms.RadioSelect)
    options = forms.CharField(
        max_length=_MOST_CHARACTERS,
        strip=False,
        widget=forms.Textarea({"rows": 8, "placeholder": "Drawer; 90; DR1\nCable tray; 40"}),
        help_text="One a line: a name, then a price and a code if it has them. "
        "Paste the columns from a spreadsheet, or type semicolons between them.",
    )
    least = forms.IntegerField(label="At least", min_value=0, max_value=limits.VARIABLES, required=False)
    most = forms.IntegerField(label="At most", min_value=1, max_value=limits.VARIABLES, required=False)

    def __init__(self, data: Any, vocabulary: Vocabulary, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["section"] = section_field(
            vocabulary, "For “pick one”. A “pick any” is a section itself."
        )

    def wanted(self) -> WantedGroup:
        typed = self.cleaned_data
        options = read_options(typed["options"])
        least = typed["least"] or 0
        return WantedGroup(
            typed["name"], Pick(typed["pick"]), options, least, typed["most"], typed["section"]
        )


class ReadOption(NamedTuple):
    name: str
    price: str
    code: str


@kb_page(Need.MODERATE, FORM)
def new_group(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    form = GroupForm(posted(request), vocabulary_of(kb))
    context: dict[str, Any] = {}
    if form.is_valid():
        with form.refusals():
            wanted = form.wanted()
            plan, preview = groups.preview_group(moderator=person(request), kb=kb, wanted=wanted)
            stamp = stamp_of(kb, preview, wanted)
            if is_confirmed(request, stamp):
                seen = Seen(stamp_of(kb, preview))
                groups.add_group(moderator=person(request), kb=kb, wanted=wanted, seen=seen)
                messages.success(request, f"“{wanted.name}” is added. Rules can use it now.")
                query = urlencode({"at": plan.names[0]})
                return redirect(f"{reverse('variables', args=[kb.slug])}?{query}#here")
            context = preview_context(kb, preview, stamp)
            context["options"] = _as_read(plan, wanted.pick)
            context["bounds"] = in_english(plan.bounds, plan.vocabulary) if plan.bounds else ""
    return show(request, rights, "variables/group.html", form=form, **context)


def _as_read(plan: GroupPlan, pick: Pick) -> list[ReadOption]:
    """The options as they would be stored, so that a column in the wrong place is seen."""
    vocabulary = plan.vocabulary
    attributes = vocabulary.derived(Attributes)
    price_name = attributes.price or ""
    prices = attributes.amounts.get(price_name, {})
    options = []
    for name, value in plan.choices:
        amount = prices.get(name, {}).get(value)
        price = "" if amount is None else with_unit(amount, attributes.units.get(price_name, ""))
        code = vocabulary[name].codes.get(value, "")
        options.append(ReadOption(value if pick is Pick.ONE else name, price, code))
    return options
