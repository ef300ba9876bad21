"""Trying the core or a release. The routes take POST, as choices can be many, but save nothing."""

from collections.abc import Mapping
from typing import Any

from rest_framework.fields import CharField, ChoiceField, DictField, ListField
from rest_framework.response import Response

from analysis.questions import configuration
from analysis.questions.sums import sums_in_words, totals
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.api import fields
from community_kb.api.fields import (
    Quoted,
    ReleaseField,
    Serializer,
    assignment,
    text_list,
    untrimmed_text,
)
from community_kb.api.views import KbView, Who, operation
from community_kb.knowledge.typed_input import read_choices, read_names
from community_kb.releases import configurator
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet

# `settings.py` names this list, to give its enum a name in the schema.
ANSWERS = [answer.value for answer in Answer]


class Trial(Serializer):
    choices = assignment(default=dict)
    release = ReleaseField(required=False, allow_null=True, help_text="The current core if you give none.")


class OptionsQuestion(Trial):
    variables = ListField(child=untrimmed_text(), required=False, help_text="All if you give none.")


class WhyNotQuestion(Trial):
    wish = fields.Choice(
        required=False, help_text="A value to add. Without one, the choices themselves are judged."
    )


class Possibility(Serializer):
    possible = ChoiceField(ANSWERS, help_text="`unknown` means that time ran out.")


class Options(Possibility):
    options = DictField(
        child=DictField(child=ChoiceField(ANSWERS)),
        help_text="By variable and value: whether it can be chosen, given the other variables' choices.",
    )
    totals = DictField(
        child=CharField(), help_text="By attribute, over the `choices`. Exact numbers, as text."
    )
    forbidding_rule = CharField(allow_null=True, help_text="A draft that rules these choices out.")


class Obstacle(Serializer):
    choices = assignment()
    rules = Quoted(many=True)
    tallies = text_list(help_text="What their sums come to with all the choices, and their limits.")
    tree = text_list(help_text="The parts of the feature tree that are involved.")


class WhyNot(Possibility):
    obstacle = Obstacle(allow_null=True, help_text="Null if it is possible, or time ran out.")


class Completion(Possibility):
    configuration = assignment(allow_null=True, help_text="Null if there is none, or time ran out.")


class OptionsView(KbView):
    tag = "configurator"

    @operation(Who.ANYONE, "find_options", {200: Options}, body=OptionsQuestion, solves=True)
    def post(
        self, choices: dict[str, str], release: ReleaseName | None = None, variables: list[str] | None = None
    ) -> Response:
        rule_set = RuleSet.of(self.kb, release)
        vocabulary = rule_set.vocabulary
        chosen = read_choices(choices.items(), vocabulary)
        names = read_names(variables, vocabulary) if variables else [variable.name for variable in vocabulary]
        possible, options = configurator.options(rule_set, chosen, names)
        sums = totals(dict(chosen), vocabulary)
        return Response(
            {
                "possible": possible.value,
                "options": {name: _answers_json(answers) for name, answers in options.items()},
                "totals": {total.attribute: f"{total.amount:f}" for total in sums},
                "forbidding_rule": configurator.forbidding_rule(chosen, vocabulary) if chosen else None,
            }
        )


class WhyNotView(KbView):
    tag = "configurator"

    @operation(Who.ANYONE, "ask_why_not", {200: WhyNot}, body=WhyNotQuestion, solves=True)
    def post(
        self, choices: dict[str, str], release: ReleaseName | None = None, wish: dict[str, str] | None = None
    ) -> Response:
        """The fewest choices and rules that together stand in the way."""
        rule_set = RuleSet.of(self.kb, release)
        chosen = read_choices(choices.items(), rule_set.vocabulary)
        wished = None
        if wish:
            [wished] = read_choices([(wish["variable"], wish["value"])], rule_set.vocabulary, "wish")
        possible, obstacle = configurator.why_not(rule_set, chosen, wished)
        all_choices = [*chosen, wished] if wished else chosen
        why_not = {
            "possible": possible.value,
            "obstacle": _obstacle_fields(obstacle, rule_set, all_choices) if obstacle else None,
        }
        return Response(WhyNot(why_not).data)


class CompletionView(KbView):
    tag = "configurator"

    @operation(Who.ANYONE, "complete_configuration", {200: Completion}, body=Trial, solves=True)
    def post(self, choices: dict[str, str], release: ReleaseName | None = None) -> Response:
        """A valid configuration with the choices in it."""
        rule_set = RuleSet.of(self.kb, release)
        chosen = read_choices(choices.items(), rule_set.vocabulary)
        possible, completed = configurator.completed(rule_set, chosen)
        return Response({"possible": possible.value, "configuration": completed})


def _answers_json(answers: Mapping[str, Answer]) -> dict[str, str]:
    return {value: answer.value for value, answer in answers.items()}


def _obstacle_fields(
    obstacle: configuration.Obstacle, rule_set: RuleSet, all_choices: list[Choice]
) -> dict[str, Any]:
    sums = []
    for rule in obstacle.rules:
        sums += sums_in_words(rule_set.rules.formulas[rule], dict(all_choices), rule_set.vocabulary)
    return {
        "choices": dict(obstacle.choices),
        "rules": rule_set.quote(obstacle.rules),
        "tallies": sums,
        "tree": obstacle.tree,
    }
