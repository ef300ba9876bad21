"""What the pages of defaults and of amounts share: a list of lines with a condition, and a form for one.

A line is known by a digest of what it is about, and not by its position, which another moderator may change.
"""

from collections.abc import Sequence
from hashlib import blake2s
from typing import Any, TypeVar
from urllib.parse import urlencode

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.names import normalize
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.details import value_in_words
from community_kb.pages.forms import Form, hidden_number
from community_kb.pages.variables.forms import MOST_OFFERED, OfferingInput, value_field
from community_kb.runtime.refusals import InvalidError, MissingError
from community_kb.variables.conditions import read_one_choice

LINES_A_PAGE = 50
_KEY_BYTES = 6
_Line = TypeVar("_Line")


def key_of(*about: object) -> str:
    return blake2s(ascii(about).encode(), digest_size=_KEY_BYTES).hexdigest()


def position_asked_for(request: HttpRequest, keys: Sequence[str]) -> int | None:
    """The position of the line that is being changed, or `None` if one is being added."""
    key = request.GET.get("line")
    if key is None:
        return None
    if key not in keys:
        raise MissingError("There is no such line. It may have been changed or removed.")
    return keys.index(key)


class LineForm(Form):
    """A value, a condition, and the line's place among the others."""

    revision = hidden_number()

    def __init__(
        self, data: Any, vocabulary: Vocabulary, variable: Variable, places: int, **options: Any
    ) -> None:
        super().__init__(data, **options)
        self._vocabulary = vocabulary
        self.fields["value"] = value_field(variable, "Value")
        self.fields["when"] = forms.CharField(
            label="When this is chosen",
            widget=OfferingInput(_offered_conditions(vocabulary, variable)),
            help_text="One option or value, by its name or code. “Without” an option works too.",
        )
        if places > 1:
            self.fields["place"] = forms.IntegerField(
                label="Place in the list",
                min_value=1,
                max_value=places,
                required=False,
                help_text="If several conditions hold, the first wins.",
            )

    def clean_value(self) -> str:
        return normalize(self.cleaned_data["value"])

    def clean_when(self) -> Choice:
        try:
            return read_one_choice(self.cleaned_data["when"], self._vocabulary, "when")
        except InvalidError as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def placed(self, line: _Line, lines: Sequence[_Line], position: int | None) -> list[_Line]:
        """The lines with `line` at the place asked for, and without the one that was at `position`."""
        others = without(lines, position)
        wanted = len(others) if position is None else position
        if place := self.cleaned_data.get("place"):
            wanted = place - 1
        return [*others[:wanted], line, *others[wanted:]]


def without(lines: Sequence[_Line], position: int | None) -> list[_Line]:
    return [line for index, line in enumerate(lines) if index != position]


def as_typed(condition: Choice, vocabulary: Vocabulary) -> str:
    return value_in_words(vocabulary[condition.variable], condition.value)


def _offered_conditions(vocabulary: Vocabulary, subject: Variable) -> list[str]:
    """The choices that the browser completes. Any other can be typed, and a slip gets the nearest name."""
    offered: list[str] = []
    for variable in vocabulary:
        values = [variable.yes] if variable.yes else variable.values
        if variable is not subject and len(offered) + len(values) <= MOST_OFFERED:
            offered += [value_in_words(variable, value) for value in values]
    return offered


def to_list(request: HttpRequest, name: str) -> HttpResponse:
    """Redirects to the same page of the list, with no line opened."""
    query = urlencode({"name": name, "page": request.GET.get("page", "1")})
    return redirect(f"{request.path}?{query}")
