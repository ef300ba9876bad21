"""The grid's pages: starting a table, and correcting one."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.language.tables import RuleTable
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.typed_input import read_names
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.merging.live_check import check_rule
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.corrections import preview_to_confirm, save_correction
from community_kb.pages.editor.check import can_change_meaning
from community_kb.pages.editor.forms import note_field
from community_kb.pages.editor.writing import to_written_rule
from community_kb.pages.forms import Form, hidden_number, posted
from community_kb.pages.grid.drafts import Matrix, draft_of
from community_kb.pages.responses import show
from community_kb.proposals import writing
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError, StaleError

_RULES_SHOWN = 8
_NAMES_OFFERED = 3000


class NewTableForm(Form):
    side = forms.CharField(label="Down the side", widget=forms.TextInput({"list": "variable-names"}))
    top = forms.CharField(label="Across the top", widget=forms.TextInput({"list": "variable-names"}))
    ticks = forms.ChoiceField(
        label="A tick means that the pair is",
        choices=[("allowed", "Allowed, and all others are not"), ("forbidden", "Forbidden")],
    )

    def empty_table(self, vocabulary: Vocabulary) -> RuleTable:
        typed = [self.cleaned_data["side"], self.cleaned_data["top"]]
        names = [vocabulary.names.find(name) or name for name in typed]
        side, top = read_names(names, vocabulary)
        if side == top:
            raise InvalidError("Choose two different variables.", "top")
        return RuleTable((side, top), rows=(), is_allowed=self.cleaned_data["ticks"] == "allowed")


class GridForm(Form):
    """The fields under the grid. The cells of the grid are not among them: `drafts` reads those."""

    note = note_field()
    revision = hidden_number()


@kb_page(Need.CONTRIBUTE, FORM)
def new_table(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Asks for two variables, and shows their grid once the query names them."""
    vocabulary = vocabulary_of(rights.kb)
    form = NewTableForm(request.GET or None)
    if form.is_valid():
        with form.refusals():
            return _grid(request, rights, form.empty_table(vocabulary), old=None)
    names = [variable.name for variable in vocabulary]
    return show(request, rights, "grid/new.html", form=form, offered=names[:_NAMES_OFFERED])


@kb_page(Need.CONTRIBUTE, FORM)
def correct_table(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    """Shows a rule in the grid. One that is no table goes to the text editor."""
    rule = rule_numbered(rights.kb, number)
    table = RuleTable.of(formula_of(rule.text, rule.version))
    if table is None:
        return redirect("correct", rights.kb.slug, number)
    return _grid(request, rights, table, old=rule)


def _grid(request: HttpRequest, rights: Rights, base: RuleTable, old: Rule | None) -> HttpResponse:
    """Shows the grid, and checks or saves its table if that was asked for.

    `base` is the table of the rule `old`. Without `old` it is empty, and saving proposes a new rule. An
    author who may still change the meaning of `old` edits that rule. Anyone else writes a correction.
    """
    kb = rights.kb
    form = GridForm(posted(request), initial={"revision": kb.revision})
    draft = draft_of(base, vocabulary_of(kb), posted(request))
    context = {"old": old, "table": base, "form": form, "draft_template": draft.template, **draft.context()}
    wants_to_save = "save" in request.POST or "apply" in request.POST

    if form.is_valid():
        with form.refusals():
            if isinstance(draft, Matrix):
                _require_same_variables(kb, form)
            if wants_to_save:
                if not draft.table.rows:
                    raise InvalidError("The table needs at least one row.")
                if old is None or can_change_meaning(request, old):
                    return _propose_or_edit(request, kb, draft.table, old, form)
                formula = draft.table.formula
                preview = preview_to_confirm(request, rights, old, formula)
                if not preview:
                    typed = form.cleaned_data
                    return save_correction(request, rights, old, formula, typed["note"], typed["revision"])
                context |= preview
            if wants_to_save or "check" in request.POST:
                context |= _check_context(request, kb, draft.table, old)
    if old:
        context["changes"] = _changed_rows(base, draft.table)
    return show(request, rights, "grid/grid.html", **context)


def _require_same_variables(kb: KnowledgeBase, form: GridForm) -> None:
    """Refuses a matrix if the variables may have changed since it was shown, as ticks are sent by position.

    The form gets the present revision, so the person can look at the ticks and then save.
    """
    if form.cleaned_data["revision"] < kb.background_revision:
        form.renew("revision", kb.revision)
        raise StaleError("The variables may have changed meanwhile. Check the ticks, and save again.")


def _propose_or_edit(
    request: HttpRequest, kb: KnowledgeBase, table: RuleTable, old: Rule | None, form: GridForm
) -> HttpResponse:
    author = person(request)
    note = form.cleaned_data["note"]
    revision = form.cleaned_data["revision"]
    if old is None:
        written = writing.propose(author=author, kb=kb, text=table.formula, note=note)
    else:
        # The grid does not show the rule's note, so an empty field keeps it.
        written = writing.edit(
            editor=author, rule=old, text=table.formula, note=note or None, revision=revision
        )
    return to_written_rule(request, written)


def _check_context(
    request: HttpRequest, kb: KnowledgeBase, table: RuleTable, old: Rule | None
) -> dict[str, Any]:
    """The context of `editor/check.html` for the table."""
    replaces = old.number if old else None
    checked = check_rule(asker=person(request), kb=kb, text=table.formula, replaces=replaces)
    cited = checked.finding.because or []
    enforcers = checked.old_enforced_by or []
    return {
        "checked": checked,
        "cited": rules_numbered(kb, cited[:_RULES_SHOWN]),
        "enforcers": rules_numbered(kb, enforcers[:_RULES_SHOWN]),
    }


def _changed_rows(before: RuleTable, after: RuleTable) -> tuple[RuleTable, RuleTable] | None:
    """The rows that go and those that come, or `None` if there are neither."""
    changes = before.changes_to(after)
    if changes and any(side.rows for side in changes):
        return changes
    return None
