"""The grid's pages: correcting a table, and starting one."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.language.tables import RuleTable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.typed_input import read_names
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.merging.live_check import check_rule
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.corrections import submit
from community_kb.pages.editor.writing import saved
from community_kb.pages.forms import Form, hidden_number, posted, prose
from community_kb.pages.grid.drafts import Matrix, Rows
from community_kb.pages.responses import show
from community_kb.proposals import writing
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError, StaleError

_RULES_SHOWN, _NAMES_OFFERED = 8, 3000


class GridForm(Form):
    note = prose(
        "Why does it hold?", writing.MOST_NOTE, "Optional. A source or a reason helps others to vote."
    )
    revision = hidden_number()


class NewTableForm(Form):
    side = forms.CharField(label="Down the side", widget=forms.TextInput({"list": "variable-names"}))
    top = forms.CharField(label="Across the top", widget=forms.TextInput({"list": "variable-names"}))
    ticks = forms.ChoiceField(
        label="A tick means that the pair is",
        choices=[("allowed", "Allowed, and all others are not"), ("forbidden", "Forbidden")],
    )


@kb_page(Need.CONTRIBUTE, FORM)
def correct_table(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    rule = rule_numbered(rights.kb, number)
    table = RuleTable.of(formula_of(rule.text, rule.version))
    return _grid(request, rights, table, rule) if table else redirect("correct", rights.kb.slug, number)


@kb_page(Need.CONTRIBUTE, FORM)
def new_table(request: HttpRequest, rights: Rights) -> HttpResponse:
    vocabulary, form = vocabulary_of(rights.kb), NewTableForm(request.GET or None)
    if form.is_valid():
        with form.refusals():
            typed = (form.cleaned_data[name] for name in ("side", "top"))
            names = read_names((vocabulary.names.find(name) or name for name in typed), vocabulary)
            if names[0] == names[1]:
                raise InvalidError("Choose two different variables.", "top")
            return _grid(
                request, rights, RuleTable(tuple(names), (), form.cleaned_data["ticks"] == "allowed"), None
            )
    offered = [variable.name for variable in vocabulary][:_NAMES_OFFERED]
    return show(request, rights, "grid/new.html", form=form, offered=offered)


def _grid(request: HttpRequest, rights: Rights, base: RuleTable, old: Rule | None) -> HttpResponse:
    kb, vocabulary = rights.kb, vocabulary_of(rights.kb)
    form = GridForm(posted(request), initial={"revision": kb.revision})
    draft = (Matrix if Matrix.fits(base, vocabulary) else Rows)(base, vocabulary, posted(request))
    context: dict[str, Any] = {
        "old": old,
        "table": base,
        "form": form,
        "part": draft.template,
        **draft.context(),
    }
    if form.is_valid():
        with form.refusals():
            if form.cleaned_data["revision"] < kb.background_revision and isinstance(draft, Matrix):
                form.renew("revision", kb.revision)
                raise StaleError("The variables may have changed meanwhile. Check the ticks, and save again.")
            if request.POST.keys() & {"save", "apply"}:
                result = _save(request, rights, draft.table, old, form)
                if isinstance(result, HttpResponse):
                    return result
                context |= result
            if request.POST.keys() & {"save", "apply", "check"}:
                context |= _checked(request, rights, draft.table, old)
    changes = base.changes_to(draft.table) if old else None
    is_changed = changes is not None and any(side.rows for side in changes)
    return show(request, rights, "grid/grid.html", changes=changes if is_changed else None, **context)


def _save(
    request: HttpRequest, rights: Rights, table: RuleTable, old: Rule | None, form: GridForm
) -> HttpResponse | dict[str, Any]:
    note, revision, author = form.cleaned_data["note"], form.cleaned_data["revision"], person(request)
    if not table.rows:
        raise InvalidError("The table needs at least one row.")
    if old is None:
        written = writing.propose(author=author, kb=rights.kb, text=table.formula, note=note)
    elif old.author == author and not writing.is_settled(old):
        written = writing.edit(
            editor=author, rule=old, text=table.formula, note=note or None, revision=revision
        )
    else:
        return submit(request, rights, old, table.formula, note, revision)
    return saved(request, written)


def _checked(request: HttpRequest, rights: Rights, table: RuleTable, old: Rule | None) -> dict[str, Any]:
    checked = check_rule(
        asker=person(request), kb=rights.kb, text=table.formula, replaces=old.number if old else None
    )
    return {
        "checked": checked,
        "cited": rules_numbered(rights.kb, (checked.finding.because or [])[:_RULES_SHOWN]),
        "enforcers": rules_numbered(rights.kb, (checked.old_enforced_by or [])[:_RULES_SHOWN]),
    }
