"""Corrections beside the rules that they correct, and tables row by row."""

from typing import Any

from rest_framework.fields import BooleanField, CharField, ChoiceField, ListField
from rest_framework.response import Response

from analysis.language.formulas import Formula
from analysis.questions.comparison import Change
from community_kb.api.fields import (
    Quoted,
    Serializer,
    optional_text,
    seen_revision,
    text_list,
    untrimmed_text,
    whole_number,
)
from community_kb.api.v1.comparison import Difference, RowChanges, rows
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.rule_json import BaseRuleView
from community_kb.api.v1.rules import BaseWritingView, WrittenRule
from community_kb.api.views import Who, operation
from community_kb.moderation.corrections import contrast_of, preview_correction
from community_kb.proposals.models import Rule
from community_kb.proposals.tables import table_of, with_rows_changed
from community_kb.proposals.writing import MOST_NOTE
from community_kb.runtime.refusals import InvalidError, MissingError


class Contrast(Serializer):
    old = Quoted()
    new = Quoted()
    meaning = ChoiceField([change.value for change in Change])
    lost = Difference(allow_null=True, help_text="Only the old rule allows it.")
    gained = Difference(allow_null=True, help_text="Only the correction allows it.")
    rows = RowChanges(allow_null=True, help_text="If both are the same table.")


class RowSearch(Serializer):
    q = CharField(required=False, help_text="Values that a row must have, each alone or as `variable=value`.")


class TableRow(Serializer):
    variables = text_list()
    values = ListField(child=CharField(allow_null=True), help_text="Null stands for any value.")
    is_allowed = BooleanField(help_text="Whether the table lists the only allowed rows, or forbidden ones.")


class NewRows(Serializer):
    add_rows = rows(required=False, max_length=10_000)
    remove_rows = rows(required=False, max_length=10_000)


class TableCorrection(NewRows):
    note = optional_text(MOST_NOTE)
    revision = seen_revision()


class CorrectionDraft(NewRows):
    replaces = whole_number()
    text = untrimmed_text(
        required=False, help_text="Or else the rows to add to that table and to remove from it."
    )


def _changed(rule: Rule, add_rows: Any = (), remove_rows: Any = ()) -> Formula:
    return with_rows_changed(rule, add_rows, remove_rows).formula


class CorrectionView(BaseRuleView):
    tag = "corrections"

    @operation(Who.ANYONE, "get_correction", {200: Contrast}, solves=True)
    def get(self, id: int) -> Response:
        """How this rule differs from the one that it corrects."""
        new = self.rule(id)
        found = contrast_of(new)
        if found is None or new.replaces is None:
            raise MissingError(f"Rule {id} corrects no rule that still fits the variables.")
        parts = {
            "old": self.rule(new.replaces),
            "new": new,
            "meaning": found.meaning.change,
            "rows": found.rows,
        }
        return Response(Contrast(vars(found.meaning) | parts).data)


class TableRowsView(BaseWritingView):
    tag = "corrections"

    @operation(Who.ANYONE, "list_table_rows", {200: TableRow(many=True)}, query=RowSearch)
    def get(self, id: int, q: str = "") -> Response:
        table = table_of(self.rule(id))
        alike = {"variables": table.variables, "is_allowed": table.is_allowed}
        return self.paged(table.search(q), lambda page: [{**alike, "values": table.rows[at]} for at in page])

    @operation(Who.CONTRIBUTOR, "correct_table", {201: WrittenRule, 200: WrittenRule}, body=TableCorrection)
    def post(self, id: int, note: str = "", revision: int | None = None, **changes: Any) -> Response:
        """Proposes a correction with these rows changed. A moderator's is approved at once."""
        rule = self.rule(id)
        text = _changed(rule, **changes)
        return self.correction(rule, revision, text=text, note=note)


class CorrectionPreviewView(BaseRuleView):
    tag = "corrections"

    @operation(Who.MODERATOR, "preview_correction", {200: Preview}, body=CorrectionDraft, solves=True)
    def post(self, replaces: int, text: str | None = None, **changes: Any) -> Response:
        """What your correction would do to the core. Nothing is saved."""
        rule = self.corrected(replaces)
        if (text is None) != bool(changes):
            raise InvalidError("Give either a text or rows.", "text")
        new = _changed(rule, **changes) if text is None else text
        return Response(Preview(preview_correction(moderator=self.user, rule=rule, text=new)).data)
