"""The forms about variables and their values."""

import csv
import re
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from analysis import InputError, limits
from analysis.formats.kb.reader import doubt_in_values, read_variables
from analysis.vocabulary import Variable, Vocabulary
from community_kb.knowledge.settings import MOST_DESCRIPTION
from community_kb.moderation.decisions import MOST_REASON
from community_kb.pages.forms import Form, hidden_number, prose
from community_kb.variables import editing

_RANGE = re.compile(r"-?\d+\s*\.\.\s*-?\d+")
#: A list of more values than this is no help, and makes a page slow. They are typed instead.
MOST_OFFERED = 500


class ValuesField(forms.CharField):
    """A list or a range of values, written as in a `.kb` file. But a value with spaces needs no quotes."""

    def __init__(self, label: str) -> None:
        super().__init__(label=label, help_text="With commas between them: red, dark blue. Or a range: 2..7.")

    def clean(self, value: Any) -> list[str]:
        text = super().clean(value)
        if doubt := doubt_in_values(text):
            raise forms.ValidationError(doubt)
        if _RANGE.fullmatch(text):
            return _values_in_range(text)
        return _values_in_list(text)


def _values_in_range(text: str) -> list[str]:
    """Has the reader of `.kb` files spell out the range, so that the same limits apply."""
    try:
        vocabulary = read_variables(f"range: {text}").vocabulary
    except InputError as error:
        raise forms.ValidationError(error.problems[0].message) from None
    return list(vocabulary["range"].values)


def _values_in_list(text: str) -> list[str]:
    try:
        cells = next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        raise forms.ValidationError("Write the values on one line, with commas between them.") from None
    return [cell.strip() for cell in cells if cell.strip()]


class OfferingInput(forms.TextInput):
    """A text box for which the browser offers completions, by itself and without a script."""

    def __init__(self, offers: Iterable[str]) -> None:
        super().__init__({"autocomplete": "off"})
        self._offers = list(offers)[:MOST_OFFERED]

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        list_id = f"{name}-offers"
        box = super().render(name, value, {**(attrs or {}), "list": list_id}, renderer)
        options = format_html_join("", '<option value="{}"></option>', [(offer,) for offer in self._offers])
        return format_html('{}<datalist id="{}">{}</datalist>', box, list_id, options)


def section_field(vocabulary: Vocabulary, help_text: str = "") -> forms.CharField:
    widget = OfferingInput(vocabulary.sections)
    return forms.CharField(max_length=editing.MOST_NAME, required=False, widget=widget, help_text=help_text)


def value_field(variable: Variable, label: str, empty: str = "") -> forms.CharField:
    """One of the variable's values, which the service checks. With a label for `empty`, it can be none."""
    widget: forms.Widget = forms.TextInput()
    if len(variable.values) <= MOST_OFFERED:
        values = [(value, value) for value in variable.values]
        widget = forms.Select(choices=[("", empty or "Choose…"), *values])
    return forms.CharField(label=label, required=not empty, strip=False, widget=widget)


def condition_field(*, required: bool) -> forms.CharField:
    return forms.CharField(
        label="Applies only when",
        max_length=limits.TYPED_RULE_CHARACTERS,
        required=required,
        help_text="In your own words or as a rule, such as “Frame is Motor and Width is at least 150”.",
    )


class RevisionForm(Form):
    revision = hidden_number()


class SectionForm(RevisionForm):
    def __init__(self, data: Any, vocabulary: Vocabulary, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["section"] = section_field(vocabulary)


class NewVariableForm(Form):
    name = forms.CharField(max_length=editing.MOST_NAME)
    values = ValuesField("Values")
    description = prose("Description", MOST_DESCRIPTION)
    parent = forms.CharField(
        label="Part of", required=False, help_text="A feature's name, to make this an optional part of it."
    )
    condition = condition_field(required=False)

    def __init__(self, data: Any, vocabulary: Vocabulary, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["section"] = section_field(vocabulary, "The heading that it stands under, if any.")
        if vocabulary.structure is None:
            del self.fields["parent"]


class SuggestionForm(Form):
    variable = forms.CharField(
        max_length=editing.MOST_NAME, help_text="A new one, or one that lacks a value."
    )
    values = ValuesField("New values")
    note = prose("Why is it needed?", MOST_REASON)


class AnswerForm(Form):
    reason = prose("Reason", MOST_REASON, "The author sees it. Declining needs one.")


class DescribeForm(Form):
    description = prose("Description", MOST_DESCRIPTION)
    revision = hidden_number()


class RenameForm(Form):
    to = forms.CharField(
        label="New name",
        max_length=editing.MOST_NAME,
        help_text="Every rule and example follows. Releases stay as they are.",
    )


class AddValuesForm(Form):
    values = ValuesField("New values")
