"""Variables, their values, and the feature tree.

A name can hold any character, so it goes in the query and not in the path.
"""

from typing import Any

from rest_framework.fields import CharField, ChoiceField, DictField, IntegerField, ListField
from rest_framework.response import Response

from analysis import limits, structure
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
from community_kb.api.v1.details import ConditionalAmounts, Default, amounts_field, defaults_in
from community_kb.api.v1.previews import Preview
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import MOST_DESCRIPTION
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.confirming import Seen
from community_kb.proposals.retirements import retirements_in
from community_kb.releases.rule_sets import RuleSet
from community_kb.variables import editing, retiring
from community_kb.variables.arranging import Place
from community_kb.variables.refusing import variable_named

# `settings.py` names this list, to give its enum a name in the schema.
GROUP_KINDS = [kind.value for kind in structure.GroupKind]


def new_name(**options: Any) -> CharField:
    return CharField(max_length=editing.MOST_NAME, **options)


def new_values() -> ListField:
    return ListField(child=new_name(), allow_empty=False, max_length=limits.VALUES_PER_VARIABLE)


def new_place() -> CharField:
    help_text = "Moves it in front of this variable or, if null, to the end."
    return untrimmed_text(required=False, allow_null=True, help_text=help_text)


def place_in(body: dict[str, Any]) -> Place | None:
    return Place(body["before"]) if "before" in body else None


class OfRelease(Serializer):
    release = whole_number(required=False, help_text="As in this release, rather than as they are now.")


class VariableSearch(OfRelease):
    q = CharField(required=False, help_text="Part of a name, a value, the section or the description.")


class WhichVariable(Serializer):
    variable = untrimmed_text()


class WhichValue(WhichVariable):
    value = untrimmed_text()


class NewVariable(Serializer):
    name = new_name()
    values = new_values()
    description = optional_text(MOST_DESCRIPTION)
    parent = untrimmed_text(required=False, help_text="A feature, of which this becomes an optional part.")  # type: ignore[assignment]
    section = optional_text(editing.MOST_NAME)


class NewValues(Serializer):
    values = new_values()
    revision = seen_revision()


# Variables and values share this, as its name in the schema is released.
class Amendment(Serializer):
    name = new_name(required=False, help_text="Every rule and example follows. Releases stay as they are.")
    description = optional_text(MOST_DESCRIPTION)
    section = optional_text(
        editing.MOST_NAME, help_text="Of a variable. An empty one takes it out of its own."
    )
    before = new_place()
    defaults = Default(many=True, required=False, help_text="Of a variable. They replace all that it has.")
    revision = seen_revision()


class ValueToRetire(WhichValue):
    revision = seen_revision()


class Variable(Serializer):
    name = CharField()
    values = text_list()
    description = CharField()
    value_descriptions = DictField(child=CharField())
    section = CharField(allow_blank=True)
    defaults = Default(many=True, help_text="The first whose condition holds is preferred.")
    each = amounts_field(help_text="The amounts for each unit. Change them under `attributes/`.")
    conditional_amounts = ConditionalAmounts(
        many=True, help_text="For each attribute, the first that holds wins. Change them under `attributes/`."
    )


class Group(Serializer):
    parent = CharField()  # type: ignore[assignment]
    kind = ChoiceField(GROUP_KINDS)
    children = text_list()
    bounds = ListField(child=IntegerField(), help_text="The fewest and the most that go with the parent.")


def vocabulary_in(kb: KnowledgeBase, release: int | None) -> Vocabulary:
    """The vocabulary that an `OfRelease` asks for: a release's, or else the present one."""
    if release is None:
        return vocabulary_of(kb)
    return RuleSet.of(kb, release).vocabulary


class _BaseVariableView(KbView):
    def variable_response(self, name: str, status: int = 200) -> Response:
        variable = variable_named(vocabulary_of(self.kb), name)
        return Response(Variable(variable).data, status)

    def amend(self, variable: str, value: str | None, amendment: dict[str, Any]) -> str:
        """Changes a value, or the variable if `value` is `None`. Gives the name afterwards."""
        return editing.amend(
            moderator=self.user,
            kb=self.kb,
            name=variable,
            value=value,
            to=amendment.get("name"),
            description=amendment.get("description"),
            section=amendment.get("section"),
            place=place_in(amendment),
            defaults=defaults_in(amendment["defaults"]) if "defaults" in amendment else None,
            revision=amendment.get("revision"),
        )


class VariablesView(_BaseVariableView):
    tag = "variables"

    @operation(Who.ANYONE, "list_variables", {200: Variable(many=True)}, query=VariableSearch)
    def get(self, q: str = "", release: int | None = None) -> Response:
        vocabulary = vocabulary_in(self.kb, release)
        return self.list_response(variables_matching(vocabulary, q), Variable)

    @operation(Who.MODERATOR, "add_variable", {201: Variable}, body=NewVariable)
    def post(self, **fields: Any) -> Response:
        name = editing.add_variable(moderator=self.user, kb=self.kb, **fields)
        return self.variable_response(name, 201)

    @operation(Who.MODERATOR, "change_variable", {200: Variable}, query=WhichVariable, body=Amendment)
    def patch(self, variable: str, **amendment: Any) -> Response:
        name = self.amend(variable, None, amendment)
        return self.variable_response(name)

    @operation(Who.MODERATOR, "remove_variable", {204: None}, query=WhichVariable)
    def delete(self, variable: str) -> Response:
        """Refused if rules, defaults or amounts depend on it. The refusal names them."""
        editing.remove(moderator=self.user, kb=self.kb, name=variable, value=None)
        return no_content()


class ValuesView(_BaseVariableView):
    tag = "variables"

    @operation(Who.MODERATOR, "add_values", {201: Variable}, query=WhichVariable, body=NewValues)
    def post(self, variable: str, values: list[str], revision: int | None = None) -> Response:
        """A new value can change what rules mean, so see the preview first. No rule leaves force over it."""
        seen = Seen(revision=revision)
        editing.add_values(moderator=self.user, kb=self.kb, name=variable, values=values, seen=seen)
        return self.variable_response(variable, 201)

    @operation(Who.MODERATOR, "change_value", {200: Variable}, query=WhichValue, body=Amendment)
    def patch(self, variable: str, value: str, **amendment: Any) -> Response:
        of_value = {key: amendment[key] for key in ("name", "description", "revision") if key in amendment}
        self.amend(variable, value, of_value)
        return self.variable_response(variable)

    @operation(Who.MODERATOR, "remove_value", {204: None}, query=WhichValue)
    def delete(self, variable: str, value: str) -> Response:
        """Refused if rules, defaults or amounts depend on it. The refusal names them."""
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


class TreeView(KbView):
    tag = "variables"

    @operation(Who.ANYONE, "list_tree_groups", {200: Group(many=True)}, query=OfRelease)
    def get(self, release: int | None = None) -> Response:
        """The feature tree's groups from the top down, so that the first one's parent is the root."""
        tree = vocabulary_in(self.kb, release).structure
        outline = tree.outline() if tree else ()
        groups = [node for _depth, node in outline if isinstance(node, structure.Group)]
        return self.list_response(groups, Group)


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
        return self.list_response(list(retirements_in(self.kb)), Choice)
