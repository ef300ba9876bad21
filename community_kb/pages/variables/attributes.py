"""The grid in which moderators edit prices, weights and codes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from analysis.language.arranging import in_shown_order
from analysis.language.doubtful_amounts import USUAL_AMOUNTS
from analysis.language.quantities import Attributes
from analysis.vocabulary import CODE, Choice, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.attributes import attribute_names, cells_of, stated_cells_of
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.confirming import stamp_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, SearchForm, hidden_number, posted
from community_kb.pages.parts.previews import is_confirmed, preview_context
from community_kb.pages.responses import paged, show
from community_kb.runtime.refusals import StaleError
from community_kb.variables.attributes import TypedAttributes, preview_attributes, set_attributes
from community_kb.variables.editing import MOST_NAME

# Together these stay under 1,000 fields.
_VALUES_A_PAGE = 60
_COLUMNS_A_PAGE = 12
#: The columns that are offered while there are no attributes.
_USUAL_ATTRIBUTES = [*USUAL_AMOUNTS, CODE]


class AttributesForm(Form):
    new = forms.CharField(label="Another attribute", max_length=MOST_NAME, required=False)
    revision = hidden_number()


@dataclass(frozen=True)
class Cell:
    attribute: str
    #: The name of its input, which gives its row and column.
    field: str
    stored: str
    typed: str
    #: What counts while the cell is empty, because of an amount for each unit.
    worked_out: str = ""


@dataclass(frozen=True)
class ValueRow:
    choice: Choice
    #: Whether the value is the "yes" of a yes/no variable.
    is_yes: bool
    cells: list[Cell]
    #: Whether the variable has an amount for each unit, and whether the value has amounts with a condition.
    has_each: bool
    has_conditions: bool


class AttributeGrid:
    """The grid, with both what is stored and what was typed in each cell.

    Each value has a row, and a last row has the units. Each attribute has a column, and a last column is for
    the new attribute that the field `new` names.
    """

    def __init__(
        self, vocabulary: Vocabulary, choices: Iterable[Choice], attributes: Iterable[str], sent: QueryDict
    ) -> None:
        self._attributes = list(attributes)
        self._sent = sent
        self.rows = []
        for row, choice in enumerate(choices):
            variable = vocabulary[choice.variable]
            cells = self._cells(row, stated_cells_of(vocabulary, choice), cells_of(vocabulary, choice))
            is_yes = choice.value == variable.yes
            has_conditions = any(line.value == choice.value for line in variable.conditional_amounts)
            self.rows.append(ValueRow(choice, is_yes, cells, bool(variable.each), has_conditions))
        self.units = self._cells(len(self.rows), vocabulary.derived(Attributes).units, {})

    def _cells(self, row: int, stored: Mapping[str, str], counting: Mapping[str, str]) -> list[Cell]:
        columns = [(attribute, stored.get(attribute, "")) for attribute in self._attributes]
        new_attribute = self._sent.get("new", "").strip()
        columns.append((new_attribute, ""))
        cells = []
        for column, (attribute, text) in enumerate(columns):
            field = f"cell{row}-{column}"
            worked_out = "" if text else counting.get(attribute, "")
            cells.append(Cell(attribute, field, text, self._sent.get(field, text), worked_out))
        return cells

    def changes(self) -> TypedAttributes:
        by_choice = {}
        for row in self.rows:
            if changed := _changed(row.cells):
                by_choice[row.choice] = changed
        return TypedAttributes(by_choice, _changed(self.units))


def _changed(cells: list[Cell]) -> dict[str, str]:
    return {cell.attribute: cell.typed for cell in cells if cell.typed != cell.stored}


@kb_page(Need.MODERATE, FORM)
def attribute_grid(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    search = SearchForm(request.GET)
    page = paged(request, _listed_values(vocabulary, search.text), _VALUES_A_PAGE)
    columns = paged(request, _listed_attributes(vocabulary), _COLUMNS_A_PAGE, "columns")
    grid = AttributeGrid(vocabulary, page, columns, request.POST)
    form = AttributesForm(posted(request), initial={"revision": kb.revision})
    context = {"page": page, "columns": columns, "search": search, "form": form, "grid": grid}

    if form.is_valid():
        with form.refusals():
            revision = form.cleaned_data["revision"]
            if revision < kb.background_revision:
                # The cells are known by their positions, which may have shifted.
                raise StaleError("The variables changed while you were writing. Load the page again.")
            changes = grid.changes()
            preview = preview_to_confirm(request, kb, changes)
            if not preview:
                set_attributes(moderator=person(request), kb=kb, wanted=changes, revision=revision)
                messages.success(request, "The attributes are saved.")
                return redirect(request.get_full_path())
            context |= preview
    return show(request, rights, "variables/attributes.html", **context)


def _listed_values(vocabulary: Vocabulary, search: str) -> list[Choice]:
    """The values that get a row. The "no" of a yes/no variable gets one only if it has an attribute."""
    choices = []
    for variable in in_shown_order(variables_matching(vocabulary, search)):
        for value in variable.values:
            is_no = variable.yes not in (None, value)
            if not is_no or variable.attributes_of(value):
                choices.append(Choice(variable.name, value))
    return choices


def _listed_attributes(vocabulary: Vocabulary) -> list[str]:
    """The attributes that get a column: those in use, or else the usual ones.

    A stray amount is on a variable instead of on its values, such as a price of `colour` and not of `red`.
    No sum counts it. It gets a column too, so that the values can be given that attribute.
    """
    names = list(attribute_names(vocabulary))
    for variable in vocabulary:
        names.extend(variable.stray_amounts)
    return list(dict.fromkeys(names)) or _USUAL_ATTRIBUTES


def preview_to_confirm(request: HttpRequest, kb: KnowledgeBase, changes: TypedAttributes) -> dict[str, Any]:
    """The context of the changes' preview. It is empty if the moderator has confirmed this very preview."""
    outcome = preview_attributes(moderator=person(request), kb=kb, wanted=changes)
    stamp = stamp_of(kb, outcome.preview, (changes, outcome.changed_units))
    if is_confirmed(request, stamp):
        return {}
    context = preview_context(kb, outcome.preview, stamp)
    return context | {
        "differences": outcome.differences,
        "details": outcome.details,
        "unit_changes": outcome.units,
    }
