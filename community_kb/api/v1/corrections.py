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
from community_kb.api.v1.comparison import Difference, RowChanges, table_rows
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.rule_json import BaseRuleView
from community_kb.api.v1.rules import BaseWritingView, WrittenRule
from community_kb.api.views import Who, operation
from community_kb.moderation.corrections import contrast_of, preview_correction
from community_kb.proposals.models import Rule
from community_kb.proposals.tables import table_of, with_rows_changed
from community_kb.proposals.writing import MOST_NOTE
from community_kb.runtime.refusals import InvalidError, MissingError

_MOST_ROWS = 10_000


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
    add_rows = table_rows(required=False, max_length=_MOST_ROWS)
    remove_rows = table_rows(required=False, max_length=_MOST_ROWS)


class TableCorrection(NewRows):
    note = optional_text(MOST_NOTE)
    revision = seen_revision()


class CorrectionDraft(NewRows):
    replaces = whole_number()
    text = untrimmed_text(
        required=False, help_text="Or else the rows to add to that table and to remove from it."
    )


class CorrectionView(BaseRuleView):
    tag = "corrections"

    @operation(Who.ANYONE, "get_correction", {200: Contrast}, solves=True)
    def get(self, id: int) -> Response:
        """How this rule differs from the one that it corrects."""
        new = self.rule(id)
        contrast = contrast_of(new)
        if contrast is None or new.replaces is None:
            raise MissingError(f"Rule {id} corrects no rule that still fits the variables.")
        fields = {
            "old": self.rule(new.replaces),
            "new": new,
            "meaning": contrast.meaning.change,
            "lost": contrast.meaning.lost,
            "gained": contrast.meaning.gained,
            "rows": contrast.rows,
        }
        return Response(Contrast(fields).data)


class TableRowsView(BaseWritingView):
    tag = "corrections"

    @operation(Who.ANYONE, "list_table_rows", {200: TableRow(many=True)}, query=RowSearch)
    def get(self, id: int, q: str = "") -> Response:
        table = table_of(self.rule(id))
        positions = self.paginate(table.search(q))
        rows = [
            {"variables": table.variables, "is_allowed": table.is_allowed, "values": table.rows[position]}
            for position in positions
        ]
        return self.page_response(rows)

    @operation(Who.CONTRIBUTOR, "correct_table", {201: WrittenRule, 200: WrittenRule}, body=TableCorrection)
    def post(self, id: int, note: str = "", revision: int | None = None, **row_changes: Any) -> Response:
        """Proposes a correction with these rows changed. A moderator's is approved at once."""
        rule = self.rule(id)
        formula = _corrected_table(rule, row_changes)
        return self.propose_correction(rule, formula, note, revision)


class CorrectionPreviewView(BaseRuleView):
    tag = "corrections"

    @operation(Who.MODERATOR, "preview_correction", {200: Preview}, body=CorrectionDraft, solves=True)
    def post(self, replaces: int, text: str | None = None, **row_changes: Any) -> Response:
        """What your correction would do to the core. Nothing is saved."""
        rule = self.rule_to_correct(replaces)
        has_text = text is not None
        has_rows = bool(row_changes)
        if has_text == has_rows:
            raise InvalidError("Give either a text or rows.", "text")
        correction = _corrected_table(rule, row_changes) if text is None else text
        preview = preview_correction(moderator=self.user, rule=rule, text=correction)
        return Response(Preview(preview).data)


def _corrected_table(rule: Rule, row_changes: dict[str, Any]) -> Formula:
    """The rule's table, changed as the fields of a `NewRows` say."""
    added = row_changes.get("add_rows", [])
    removed = row_changes.get("remove_rows", [])
    return with_rows_changed(rule, added, removed).formula
