"""The base of all forms: how they look, and how a service's refusal comes back into them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest

from analysis import Problem
from community_kb.proposals.models import LARGEST_NUMBER
from community_kb.runtime.refusals import ForbiddenError, InvalidError, MissingError, RefusalError


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


def posted(request: HttpRequest, button: str | None = None) -> Any:
    """The data to bind a form to. On a page with several forms, `button` says which one is meant."""
    is_meant = request.method == "POST" and (button is None or button in request.POST)
    return request.POST if is_meant else None


def prose(
    label: str, most: int, help_text: str = "", *, required: bool = False, rows: int = 2
) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return _Prose(label=label, max_length=most, help_text=help_text, required=required, widget=widget)


def hidden_number(*, required: bool = True) -> forms.IntegerField:
    return forms.IntegerField(
        min_value=0, max_value=LARGEST_NUMBER, required=required, widget=forms.HiddenInput
    )


class _Prose(forms.CharField):
    def to_python(self, value: Any) -> str:
        """Browsers send a line break as two characters, but count it as one."""
        return (super().to_python(value) or "").replace("\r\n", "\n")


class Form(forms.Form):
    #: The rules that stood in the way, and the faults in a text.
    blocking: Sequence[int] = ()
    problems: Sequence[Problem] = ()
    refusal: RefusalError = InvalidError("")

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """A refusal ends the block and becomes an error of the form, which keeps what was typed."""
        try:
            yield
        except (ForbiddenError, MissingError):
            raise
        except RefusalError as error:
            field, self.refusal = "", error
            if isinstance(error, InvalidError):
                field, self.blocking, self.problems = error.field, error.rules, error.problems
            self.add_error(field if field in self.fields else None, str(error))

    def renew(self, field: str, value: object) -> None:
        """Changes what a bound form shows and sends next time."""
        self.data = {**{key: self.data.get(key) for key in self.data}, self.add_prefix(field): str(value)}


class FilterForm(forms.Form):
    """Bound to the query string. What cannot be read is left out."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for field in self.fields.values():
            field.required = False

    @property
    def given(self) -> dict[str, Any]:
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}


def search_field(placeholder: str) -> forms.CharField:
    return forms.CharField(label="Search", widget=forms.SearchInput({"placeholder": placeholder}))


class SearchForm(FilterForm):
    q = search_field("Any part of a name")

    @property
    def text(self) -> str:
        return str(self.given.get("q", ""))
