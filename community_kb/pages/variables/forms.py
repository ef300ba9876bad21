"""The forms about variables and their values."""

import csv
import re
from typing import Any

from django import forms

from analysis import InputError
from analysis.formats.kb.reader import doubt_in_values, read_variables
from community_kb.knowledge.settings import MOST_DESCRIPTION
from community_kb.moderation.decisions import MOST_REASON
from community_kb.pages.forms import Form, hidden_number, prose
from community_kb.variables import editing

_RANGE = re.compile(r"-?\d+\s*\.\.\s*-?\d+")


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


class NewVariableForm(Form):
    name = forms.CharField(max_length=editing.MOST_NAME)
    values = ValuesField("Values")
    description = prose("Description", MOST_DESCRIPTION)
    parent = forms.CharField(
        label="Part of", required=False, help_text="A feature's name, to make this an optional part of it."
    )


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
