"""The base of all forms: how they look, and how a service's refusal comes back into them."""

import re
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


class Form(forms.Form):
    """A form that calls a service, and can show why the service refused."""

    #: The service's refusal, which sets the response's HTTP status. The default gives 400 for a faulty field.
    refusal: RefusalError = InvalidError("")
    #: The numbers of the rules that stood in the way.
    blocking: Sequence[int] = ()
    #: The places at fault in a typed text.
    problems: Sequence[Problem] = ()

    @contextmanager
    def refusals(self) -> Iterator[None]:
        """A refusal ends the block and becomes an error of the form, which keeps what was typed.

        What is forbidden or missing cannot be mended in the form, so it still leads to an error page.
        """
        try:
            yield
        except (ForbiddenError, MissingError):
            raise
        except RefusalError as refusal:
            self._add_refusal(refusal)

    def _add_refusal(self, refusal: RefusalError) -> None:
        self.refusal = refusal
        field = None
        if isinstance(refusal, InvalidError):
            self.blocking = refusal.rules
            self.problems = refusal.problems
            if refusal.field in self.fields:
                field = refusal.field
        self.add_error(field, str(refusal))

    def renew(self, field: str, value: object) -> None:
        """Changes what a bound form shows and sends next time, such as a revision that has gone stale."""
        data = {key: self.data.get(key) for key in self.data}
        data[self.add_prefix(field)] = str(value)
        self.data = data


class FilterForm(forms.Form):
    """A form that is bound to the query string. Every field is optional, and a faulty one is ignored."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.required = False

    @property
    def given(self) -> dict[str, Any]:
        """The value of each field that is filled in and valid."""
        self.is_valid()
        return {name: value for name, value in self.cleaned_data.items() if value}


def search_field(placeholder: str) -> forms.CharField:
    return forms.CharField(label="Search", widget=forms.SearchInput({"placeholder": placeholder}))


class SearchForm(FilterForm):
    q = search_field("Any part of a name")

    @property
    def text(self) -> str:
        return str(self.given.get("q", ""))


class _ProseField(forms.CharField):
    def to_python(self, value: Any) -> str:
        # Browsers send a line break as two characters, but count it as one.
        text = super().to_python(value) or ""
        return text.replace("\r\n", "\n")


def prose(
    label: str, max_length: int, help_text: str = "", *, required: bool = False, rows: int = 2
) -> forms.CharField:
    """A field for a few lines of text, such as a note or a reason."""
    widget = forms.Textarea({"rows": rows})
    return _ProseField(
        label=label, max_length=max_length, help_text=help_text, required=required, widget=widget
    )


def hidden_number(*, required: bool = True) -> forms.IntegerField:
    return forms.IntegerField(
        min_value=0, max_value=LARGEST_NUMBER, required=required, widget=forms.HiddenInput
    )


def posted(request: HttpRequest, button: str | None = None) -> Any:
    """The data to bind a form to, or `None` if it was not sent.

    On a page with several forms, `button` names the one that sends this form.
    """
    if request.method != "POST":
        return None
    if button is not None and button not in request.POST:
        return None
    return request.POST


def is_number(text: str) -> bool:
    """Whether a parameter is a whole number that is small enough to look up in the database."""
    return re.fullmatch("[0-9]{1,9}", text) is not None
