"""The grid in which moderators edit prices, weights and codes."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.language.doubtful_amounts import USUAL_AMOUNTS
from analysis.language.quantities import Attributes
from analysis.vocabulary import CODE, Choice, Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.attributes import attribute_names, cells_of
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.confirming import stamp_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, SearchForm, hidden_number, posted
from community_kb.pages.parts.previews import is_confirmed, preview_context
from community_kb.pages.responses import paged, show
from community_kb.runtime.refusals import StaleError
from community_kb.variables.attributes import Wanted, preview_attributes, set_attributes
from community_kb.variables.editing import MOST_NAME

# Django takes 1,000 fields from a form.
_ROWS, _COLUMNS = 60, 12
_USUAL = [*USUAL_AMOUNTS, CODE]


class AttributesForm(Form):
    new = forms.CharField(label="Another attribute", max_length=MOST_NAME, required=False)
    revision = hidden_number()


@kb_page(Need.MODERATE, FORM)
def attribute_grid(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, vocabulary, search = rights.kb, vocabulary_of(rights.kb), SearchForm(request.GET)
    variables = variables_matching(vocabulary, search.text)
    page = paged(request, [choice for variable in variables for choice in _rows_of(variable)], _ROWS)
    form, known = (
        AttributesForm(posted(request), initial={"revision": kb.revision}),
        vocabulary.derived(Attributes).units,
    )
    stray = [name for variable in vocabulary for name in variable.stray_amounts]
    in_use = list(dict.fromkeys([*attribute_names(vocabulary), *stray]))
    columns = paged(request, in_use or _USUAL, _COLUMNS, "columns")
    names = [*columns, request.POST.get("new", "").strip()]
    stored = [[cells_of(vocabulary, choice).get(name, "") for name in names[:-1]] + [""] for choice in page]
    stored.append([known.get(name, "") for name in names[:-1]] + [""])
    typed = [
        [request.POST.get(f"cell{row}-{at}", text) for at, text in enumerate(cells)]
        for row, cells in enumerate(stored)
    ]
    context: dict[str, Any] = {"page": page, "columns": columns, "search": search, "form": form}
    if form.is_valid():
        *changes, units = (
            {name: new for name, old, new in zip(names, *pair, strict=True) if old != new}
            for pair in zip(stored, typed, strict=True)
        )
        wanted = Wanted({choice: cells for choice, cells in zip(page, changes, strict=True) if cells}, units)
        with form.refusals():
            if response := _submit(request, rights, form, wanted, context):
                return response
    rows = [
        (choice, choice.value == vocabulary[choice.variable].yes, list(zip(names, cells, strict=True)))
        for choice, cells in zip(page, typed, strict=False)
    ]
    return show(
        request,
        rights,
        "variables/attributes.html",
        rows=rows,
        units=zip(names, typed[-1], strict=True),
        **context,
    )


def _rows_of(variable: Variable) -> list[Choice]:
    """The "no" of a yes/no variable gets a row only if it has an attribute."""
    values = [
        value for value in variable.values if variable.yes in (None, value) or variable.attributes_of(value)
    ]
    return [Choice(variable.name, value) for value in values]


def _submit(
    request: HttpRequest, rights: Rights, form: AttributesForm, wanted: Wanted, context: dict[str, Any]
) -> HttpResponse | None:
    """Saves what was previewed. Anything else gets its preview, in `context`."""
    kb = rights.kb
    revision = form.cleaned_data["revision"]
    if revision < kb.background_revision:
        # The cells are known by their places.
        raise StaleError("The variables changed while you were writing. Load the page again.")
    outcome = preview_attributes(moderator=person(request), kb=kb, wanted=wanted)
    stamp = stamp_of(kb, outcome.preview, (wanted, outcome.changed_units))
    if is_confirmed(request, stamp):
        set_attributes(moderator=person(request), kb=kb, wanted=wanted, revision=revision)
        messages.success(request, "The attributes are saved.")
        return redirect(request.get_full_path())
    context |= {"previewed": stamp, "differences": outcome.differences, "unit_changes": outcome.units}
    context |= preview_context(kb, outcome.preview)
    return None
