"""“Applies only when”: the conditions under which variables apply."""

from rest_framework.fields import CharField, IntegerField
from rest_framework.response import Response

from analysis.language.printer import print_rule
from community_kb.api.fields import Flag, Serializer, seen_revision, untrimmed_text
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.variables import WhichVariable
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import Seen
from community_kb.variables import applying
from community_kb.variables.applicability import WantedCondition, conditions_in


class Applicability(Serializer):
    variable = CharField()
    condition = CharField(help_text="In the rule language.")
    rule = IntegerField(help_text="The locked rule that says so.")


class NewApplicability(Serializer):
    condition = CharField(help_text="A rule or a sentence.")
    revision = seen_revision()


class ApplicabilityToLift(WhichVariable):
    keep_none = Flag(required=False, help_text="Keeps `none` as an ordinary value.")
    revision = seen_revision()


class ApplicabilityToPreview(Serializer):
    condition = untrimmed_text(allow_null=True, help_text="Null previews lifting it.")
    keep_none = Flag(required=False)


class ApplicabilityView(KbView):
    tag = "variables"

    @operation(Who.ANYONE, "list_applicability", {200: Applicability(many=True)})
    def get(self) -> Response:
        """The variables that apply only when a condition holds."""
        vocabulary = vocabulary_of(self.kb)
        conditions = conditions_in(self.kb)
        results = []
        for name in self.paginate(sorted(conditions)):
            rule, condition = conditions[name]
            results.append(
                {"variable": name, "condition": print_rule(condition, vocabulary), "rule": rule.number}
            )
        return self.page_response(results)

    @operation(Who.MODERATOR, "set_applicability", {204: None}, query=WhichVariable, body=NewApplicability)
    def put(self, variable: str, condition: str, revision: int | None = None) -> Response:
        """Adds the value `none` and locks `X != none <-> condition`, or for yes/no `X -> condition`."""
        wanted = WantedCondition(variable, condition)
        applying.set_condition(moderator=self.user, kb=self.kb, wanted=wanted, seen=Seen(revision=revision))
        return no_content()

    @operation(Who.MODERATOR, "lift_applicability", {204: None}, query=ApplicabilityToLift)
    def delete(self, variable: str, keep_none: bool = False, revision: int | None = None) -> Response:
        """Withdraws the locked rule, and removes the value `none`."""
        wanted = WantedCondition(variable, "", keep_none)
        applying.set_condition(moderator=self.user, kb=self.kb, wanted=wanted, seen=Seen(revision=revision))
        return no_content()


class ApplicabilityPreviewView(KbView):
    tag = "variables"

    @operation(
        Who.MODERATOR,
        "preview_applicability",
        {200: Preview},
        query=WhichVariable,
        body=ApplicabilityToPreview,
        solves=True,
    )
    def post(self, variable: str, condition: str | None, keep_none: bool = False) -> Response:
        """`blocking` has the rules that would still forbid something where the variable is `none`."""
        wanted = WantedCondition(variable, condition or "", keep_none)
        return Response(
            Preview(applying.preview_condition(moderator=self.user, kb=self.kb, wanted=wanted)).data
        )
