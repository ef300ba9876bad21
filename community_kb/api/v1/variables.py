"""Variables, their values, and the feature tree. A name can hold any character, so it goes in the query."""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, DictField, IntegerField, ListField
from rest_framework.response import Response

from analysis import limits
from analysis.structure import GroupKind
from analysis.vocabulary import Vocabulary
from community_kb.api.fields import (
    Choice,
    Serializer,
    optional_text,
    seen_revision,
    text_list,
    untrimmed_text,
    whole_number,
)
from community_kb.api.v1.previews import Preview
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.settings import MOST_DESCRIPTION
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.confirming import Seen
from community_kb.proposals.retirements import retirements_in
from community_kb.releases.rule_sets import RuleSet
from community_kb.variables import editing, retiring

GROUP_KINDS = [kind.value for kind in GroupKind]


def new_name(**options: Any) -> CharField:
    return CharField(max_length=editing.MOST_NAME, **options)


def new_values() -> ListField:
    return ListField(child=new_name(), allow_empty=False, max_length=limits.VALUES_PER_VARIABLE)


class OfRelease(Serializer):
    release = whole_number(required=False, help_text="As in this release, rather than as they are now.")


class VariableSearch(OfRelease):
    q = CharField(required=False, help_text="Part of a name, a value or the description.")


class WhichVariable(Serializer):
    variable = untrimmed_text()


class WhichValue(WhichVariable):
    value = untrimmed_text()


class NewVariable(Serializer):
    name = new_name()
    values = new_values()
    description = optional_text(MOST_DESCRIPTION)
    parent = untrimmed_text(required=False, help_text="A feature, of which this becomes an optional part.")  # type: ignore[assignment]


class NewValues(Serializer):
    values = new_values()
    revision = seen_revision()


class Amendment(Serializer):
    name = new_name(required=False, help_text="Every rule and example follows. Releases stay as they are.")
    description = optional_text(MOST_DESCRIPTION)
    revision = seen_revision()


class ValueToRetire(WhichValue):
    revision = seen_revision()


class Variable(Serializer):
    name = CharField()
    values = text_list()
    description = CharField()
    value_descriptions = DictField(child=CharField())


class Group(Serializer):
    parent = CharField()  # type: ignore[assignment]
    kind = ChoiceField(GROUP_KINDS)
    children = text_list()
    bounds = ListField(child=IntegerField(), help_text="The fewest and the most that go with the parent.")


class _BaseVariableView(KbView):
    def vocabulary(self, release: int | None = None) -> Vocabulary:
        return vocabulary_of(self.kb) if release is None else RuleSet.of(self.kb, release).vocabulary

    def answer(self, name: str, status: int = 200) -> Response:
        return Response(Variable(editing.variable_named(self.vocabulary(), name)).data, status)

    def amend(self, variable: str, value: str | None, name: str | None = None, **rest: Any) -> Response:
        now = editing.amend(moderator=self.user, kb=self.kb, name=variable, value=value, to=name, **rest)
        return self.answer(now if value is None else variable)


class VariablesView(_BaseVariableView):
    tag = "variables"

    @operation(Who.ANYONE, "list_variables", {200: Variable(many=True)}, query=VariableSearch)
    def get(self, q: str = "", release: int | None = None) -> Response:
        return self.listed(variables_matching(self.vocabulary(release), q), Variable)

    @operation(Who.MODERATOR, "add_variable", {201: Variable}, body=NewVariable)
    def post(self, **new: Any) -> Response:
        return self.answer(editing.add_variable(moderator=self.user, kb=self.kb, **new), 201)

    @operation(Who.MODERATOR, "change_variable", {200: Variable}, query=WhichVariable, body=Amendment)
    def patch(self, variable: str, **wanted: Any) -> Response:
        return self.amend(variable, None, **wanted)

    @operation(Who.MODERATOR, "remove_variable", {204: None}, query=WhichVariable)
    def delete(self, variable: str) -> Response:
        """Refused if rules depend on it. The refusal lists them."""
        editing.remove(moderator=self.user, kb=self.kb, name=variable, value=None)
        return no_content()


class ValuesView(_BaseVariableView):
    tag = "variables"

    @operation(Who.MODERATOR, "add_values", {201: Variable}, query=WhichVariable, body=NewValues)
    def post(self, variable: str, values: list[str], revision: int | None = None) -> Response:
        """A new value can change what rules mean, so see the preview first. No rule leaves force over it."""
        seen = Seen(revision=revision)
        editing.add_values(moderator=self.user, kb=self.kb, name=variable, values=values, seen=seen)
        return self.answer(variable, 201)

    @operation(Who.MODERATOR, "change_value", {200: Variable}, query=WhichValue, body=Amendment)
    def patch(self, variable: str, value: str, **wanted: Any) -> Response:
        return self.amend(variable, value, **wanted)

    @operation(Who.MODERATOR, "remove_value", {204: None}, query=WhichValue)
    def delete(self, variable: str, value: str) -> Response:
        """Refused if rules depend on it. The refusal lists them."""
        editing.remove(moderator=self.user, kb=self.kb, name=variable, value=value)
        return no_content()


class ValuesPreviewView(KbView):
    tag = "variables"

    @operation(
        Who.MODERATOR, "preview_values", {200: Preview}, query=WhichVariable, body=NewValues, solves=True
    )
    def post(self, variable: str, values: list[str], revision: int | None = None) -> Response:
        """What the same request to `values/` would do to the core. Nothing is saved."""
        preview = editing.preview_values(moderator=self.user, kb=self.kb, name=variable, values=values)
        return Response(Preview(preview).data)


class TreeView(_BaseVariableView):
    tag = "variables"

    @operation(Who.ANYONE, "list_tree_groups", {200: Group(many=True)}, query=OfRelease)
    def get(self, release: int | None = None) -> Response:
        """The feature tree's groups from the top down, so that the first one's parent is the root."""
        tree = self.vocabulary(release).structure
        outline = tree.outline() if tree else ()
        return self.listed([item for _, item in outline if not isinstance(item, str)], Group)


class RetirementView(KbView):
    tag = "variables"

    @operation(Who.MODERATOR, "retire_value", {204: None}, query=ValueToRetire)
    def put(self, variable: str, value: str, revision: int | None = None) -> Response:
        """A locked rule makes it impossible from now on. Its rules, orders and releases stay readable."""
        seen = Seen(revision=revision)
        retiring.retire(moderator=self.user, kb=self.kb, name=variable, value=value, seen=seen)
        return no_content()

    @operation(Who.MODERATOR, "bring_value_back", {204: None}, query=WhichValue)
    def delete(self, variable: str, value: str) -> Response:
        retiring.bring_back(moderator=self.user, kb=self.kb, name=variable, value=value)
        return no_content()


class RetirementPreviewView(KbView):
    tag = "variables"

    @operation(Who.MODERATOR, "preview_retiring", {200: Preview}, query=WhichValue, solves=True)
    def post(self, variable: str, value: str) -> Response:
        preview = retiring.preview_retiring(moderator=self.user, kb=self.kb, name=variable, value=value)
        return Response(Preview(preview).data)


class RetiredValuesView(KbView):
    tag = "variables"

    @operation(Who.ANYONE, "list_retired_values", {200: Choice(many=True)})
    def get(self) -> Response:
        return self.listed(list(retirements_in(self.kb)), Choice)
