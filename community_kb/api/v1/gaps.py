"""Pairs of values that the core allows and no order has."""

from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import CharField, DateTimeField, FloatField, IntegerField, SerializerMethodField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, assignment, username
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.orders import models
from community_kb.orders.dismissals import bring_back, dismiss
from community_kb.orders.gaps import open_gaps, with_drafts


class Gap(Serializer):
    choices = assignment()
    text = CharField(help_text="A rule that forbids the pair, ready to propose.")
    reading = CharField(help_text="That rule in plain English.")
    expected = FloatField(help_text="How many orders chance would give the pair.")
    rule = IntegerField(source="rule.number", allow_null=True, help_text="A rule that says so, not in force.")


class NewDismissal(Serializer):
    choices = assignment(help_text="A gap's `choices`.")


class Dismissal(Serializer):
    id = IntegerField()
    choices = SerializerMethodField()
    author = username()
    created_at = DateTimeField()

    @extend_schema_field(assignment())
    def get_choices(self, dismissal: models.Dismissal) -> dict[str, str]:
        return dict(dismissal.choices)


class GapsView(KbView):
    tag = "gaps"

    @operation(Who.CONTRIBUTOR, "list_gaps", {200: Gap(many=True)}, solves=True)
    def get(self) -> Response:
        """The best few hundred, best first. A pair on which the solver runs out of time is left out."""
        page = self.paginate(open_gaps(self.kb).best)
        drafted_gaps = with_drafts(self.kb, page)
        return self.page_response(Gap(drafted_gaps, many=True).data)


class DismissalsView(KbView):
    tag = "gaps"

    @operation(Who.CONTRIBUTOR, "list_dismissed_gaps", {200: Dismissal(many=True)})
    def get(self) -> Response:
        return self.list_response(self.kb.dismissals.select_related("author"), Dismissal)

    @operation(Who.CONTRIBUTOR, "dismiss_gap", {201: Dismissal}, body=NewDismissal)
    def post(self, choices: dict[str, str]) -> Response:
        """Says that the two values do go together.

        It takes the gap off everyone's list, and binds no rule.
        """
        dismissal = dismiss(author=self.user, kb=self.kb, choices=choices.items())
        return Response(Dismissal(dismissal).data, 201)


class DismissalView(KbView):
    tag = "gaps"

    @operation(Who.CONTRIBUTOR, "bring_gap_back", {204: None})
    def delete(self, id: int) -> Response:
        bring_back(actor=self.user, kb=self.kb, dismissal_id=id)
        return no_content()
