"""The page of a variable's amounts for each unit, and of its amounts with a condition."""

from collections.abc import Mapping
from decimal import Decimal

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from analysis.language.quantities import PRICE, Attributes
from analysis.names import as_measure
from analysis.vocabulary import CODE, Variable, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.details import conditional_in_words, per_unit
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import paged, show
from community_kb.pages.variables import lines
from community_kb.pages.variables.attributes import preview_to_confirm
from community_kb.pages.variables.forms import RevisionForm
from community_kb.variables.attributes import TypedAttributes, set_attributes
from community_kb.variables.refusing import require_variables_unchanged, variable_named
from community_kb.variables.typed_amounts import TypedLine, as_texts

_MOST_ATTRIBUTES = 12


class _AmountFields:
    """Gives a form a field for each attribute that can be an amount, and reads them back."""

    def __init__(
        self, form: Form, vocabulary: Vocabulary, stored: Mapping[str, Decimal], suffix: str = ""
    ) -> None:
        self._form = form
        self._fields = {}
        attributes = vocabulary.derived(Attributes)
        known = dict.fromkeys([attributes.price or PRICE, *attributes.amounts, *attributes.units])
        others = [attribute for attribute in known if attribute.casefold() != CODE]
        texts = as_texts(stored)
        for attribute in dict.fromkeys([*others[:_MOST_ATTRIBUTES], *stored]):
            field = f"amount-{lines.key_of(attribute)}"
            unit = f"{attributes.units.get(attribute, '')} {suffix}".strip()
            label = attribute[:1].upper() + attribute[1:]
            form.fields[field] = forms.CharField(
                label=f"{label} ({unit})" if unit else label, initial=texts.get(attribute), required=False
            )
            self._fields[attribute] = field

    def typed(self) -> dict[str, str]:
        return {attribute: self._form.cleaned_data[field] for attribute, field in self._fields.items()}


class _Amounts:
    """A variable's amounts, and the change that each of the page's forms asks for."""

    def __init__(
        self, request: HttpRequest, variable: Variable, vocabulary: Vocabulary, revision: int
    ) -> None:
        self._variable = variable
        stored = variable.conditional_amounts
        self.keys = [lines.key_of(line.value, line.when, list(line.amounts)) for line in stored]
        self.position = lines.position_asked_for(request, self.keys)

        initial: dict[str, object] = {"revision": revision, "value": variable.yes}
        amounts: Mapping[str, Decimal] = {}
        places = len(stored) + 1
        if self.position is not None:
            value, when, amounts = stored[self.position]
            initial |= {"value": value, "when": lines.as_typed(when, vocabulary), "place": self.position + 1}
            places -= 1
        self.each_form = RevisionForm(posted(request, "each"), initial=initial, auto_id="each-%s")
        self.line_form = lines.LineForm(
            posted(request, "save"), vocabulary, variable, places, initial=initial
        )
        self.remove_form = RevisionForm(posted(request, "remove"), initial=initial, auto_id=False)
        self._each = _AmountFields(self.each_form, vocabulary, variable.each, per_unit(variable))
        self._line = _AmountFields(self.line_form, vocabulary, amounts)
        self.line_form.order_fields([field for field in self.line_form.fields if field != "place"])
        if variable.yes and initial["value"] == variable.yes:
            self.line_form.fields["value"].widget = forms.HiddenInput()

    def change_by(self, form: Form) -> TypedAttributes:
        name = self._variable.name
        if form is self.each_form:
            return TypedAttributes({}, each={name: self._each.typed()})
        stored = [TypedLine.of(line) for line in self._variable.conditional_amounts]
        if form is self.remove_form:
            return TypedAttributes({}, conditional={name: lines.without(stored, self.position)})
        line = TypedLine(form.cleaned_data["value"], form.cleaned_data["when"], self._line.typed())
        return TypedAttributes({}, conditional={name: self.line_form.placed(line, stored, self.position)})


@kb_page(Need.MODERATE, FORM)
def amounts_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    variable = variable_named(vocabulary, request.GET.get("name", ""))
    amounts = _Amounts(request, variable, vocabulary, kb.revision)
    by_name = {"each": amounts.each_form, "line": amounts.line_form, "remove": amounts.remove_form}
    preview = {}
    for form in by_name.values():
        if form.is_valid():
            with form.refusals():
                revision = form.cleaned_data["revision"]
                require_variables_unchanged(kb, revision)
                changes = amounts.change_by(form)
                preview = preview_to_confirm(request, kb, changes)
                if not preview:
                    set_attributes(moderator=person(request), kb=kb, wanted=changes, revision=revision)
                    messages.success(request, "The amounts are saved.")
                    return lines.to_list(request, variable.name)
        if form.errors:
            form.renew("revision", kb.revision)

    page = paged(
        request, list(zip(amounts.keys, variable.conditional_amounts, strict=True)), lines.LINES_A_PAGE
    )
    listed = []
    for key, line in page:
        words = conditional_in_words(line, vocabulary)
        listed.append((key, words if line.value == variable.yes else f"{line.value}: {words}"))
    context = {
        "variable": variable,
        "page": page,
        "listed": listed,
        "is_changing": amounts.position is not None,
        "has_numbers": any(as_measure(value) for value in variable.values),
        "with_own_amounts": _values_with_own_amounts(variable),
    }
    return show(request, rights, "variables/amounts.html", **by_name, **context, **preview)


def _values_with_own_amounts(variable: Variable) -> list[str]:
    """The values for which an amount of their own takes the place of the one for each unit."""
    each = variable.each.keys()
    return [value for value, own in variable.value_attributes.items() if not each.isdisjoint(own)]
