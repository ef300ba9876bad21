"""The page of a variable's defaults: the plain one, and those with a condition."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from analysis.vocabulary import Default, Variable, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.details import default_in_words
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, hidden_number, posted
from community_kb.pages.responses import paged, show
from community_kb.pages.variables import lines
from community_kb.pages.variables.forms import RevisionForm, value_field
from community_kb.variables.defaults import set_defaults
from community_kb.variables.refusing import variable_named


class PlainDefaultForm(Form):
    revision = hidden_number()

    def __init__(self, data: Any, variable: Variable, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["default"] = value_field(variable, "Default", empty="No default")


class _Defaults:
    """A variable's defaults, and what each of the page's forms makes of them."""

    def __init__(
        self, request: HttpRequest, variable: Variable, vocabulary: Vocabulary, revision: int
    ) -> None:
        self._plain = [default for default in variable.defaults if default.when is None]
        self.conditional = [default for default in variable.defaults if default.when]
        self.keys = [lines.key_of(default.when) for default in self.conditional]
        self.position = lines.position_asked_for(request, self.keys)

        initial: dict[str, object] = {"revision": revision, "default": variable.default_with({})}
        places = len(self.conditional) + 1
        if self.position is not None:
            value, when = self.conditional[self.position]
            assert when
            initial |= {"value": value, "when": lines.as_typed(when, vocabulary), "place": self.position + 1}
            places -= 1
        self.plain_form = PlainDefaultForm(
            posted(request, "plain"), variable, initial=initial, auto_id="plain-%s"
        )
        self.line_form = lines.LineForm(
            posted(request, "save"), vocabulary, variable, places, initial=initial
        )
        self.remove_form = RevisionForm(posted(request, "remove"), initial=initial, auto_id=False)

    def after(self, form: Form) -> list[Default]:
        typed = form.cleaned_data
        if form is self.plain_form:
            plain = [Default(typed["default"])] if typed["default"] else []
            return self.conditional + plain
        if form is self.remove_form:
            return lines.without(self.conditional, self.position) + self._plain
        line = Default(typed["value"], typed["when"])
        return self.line_form.placed(line, self.conditional, self.position) + self._plain


@kb_page(Need.MODERATE, FORM)
def defaults_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    variable = variable_named(vocabulary, request.GET.get("name", ""))
    defaults = _Defaults(request, variable, vocabulary, kb.revision)
    forms = {"plain": defaults.plain_form, "line": defaults.line_form, "remove": defaults.remove_form}
    for form in forms.values():
        if form.is_valid():
            with form.refusals():
                set_defaults(
                    moderator=person(request),
                    kb=kb,
                    name=variable.name,
                    defaults=defaults.after(form),
                    revision=form.cleaned_data["revision"],
                )
                messages.success(request, "The defaults are saved.")
                return lines.to_list(request, variable.name)
        if form.errors:
            form.renew("revision", kb.revision)

    page = paged(request, list(zip(defaults.keys, defaults.conditional, strict=True)), lines.LINES_A_PAGE)
    listed = [(key, default_in_words(default, vocabulary)) for key, default in page]
    context = {
        "variable": variable,
        "page": page,
        "listed": listed,
        "is_changing": defaults.position is not None,
    }
    return show(request, rights, "variables/defaults.html", **forms, **context)
