"""Disagreeing with a rule in public: with a reason, a counter-example or both."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.language.formulas import variables_of
from analysis.vocabulary import Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.merging.voter_evidence import witness_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, hidden_number, posted, prose
from community_kb.pages.responses import show, way_back
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import Rule
from community_kb.voting.objections import MOST_REASON, object_to, objections_to

_VARIABLES_OFFERED = 20


class ObjectionForm(Form):
    reason = prose("Why is it wrong?", MOST_REASON, rows=3)
    has_example = forms.BooleanField(label="It forbids this, which can be built:", required=False)
    revision = hidden_number()

    def offer(self, variables: list[Variable], values: dict[str, str]) -> None:
        for variable in variables:
            self.fields[f"v.{variable.name}"] = forms.ChoiceField(
                label=variable.name,
                choices=[("", "Any"), *((value, value) for value in variable.values)],
                initial=values.get(variable.name),
                required=False,
            )

    @property
    def value_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("v.")]

    @property
    def counter_example(self) -> list[tuple[str, str]]:
        given = (
            (field.name.removeprefix("v."), self.cleaned_data[field.name]) for field in self.value_fields
        )
        return [pair for pair in given if pair[1] and self.cleaned_data["has_example"]]


@kb_page(Need.CONTRIBUTE, FORM, solves=True)
def objection(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    kb, voter, rule = rights.kb, person(request), rule_numbered(rights.kb, number)
    mine = next((one for one in objections_to(rule) if one.author == voter), None)
    initial = {"reason": mine and mine.reason, "has_example": bool(mine and mine.counter_example)}
    form = ObjectionForm(posted(request), initial=initial | {"revision": kb.revision})
    form.offer(*_offered(rule, mine.counter_example if mine else {}))
    back = way_back(request, "rule", kb.slug, number)
    if form.is_valid():
        with form.refusals():
            typed = {name: form.cleaned_data[name] for name in ("reason", "revision")}
            object_to(voter=voter, rule=rule, counter_example=form.counter_example, **typed)
            messages.success(request, f"Your vote against rule {number} is counted. Later voters see why.")
            return redirect(back)
        form.renew("revision", kb.revision)
    return show(request, rights, "voting/objection.html", rule=rule, form=form, back=back)


def _offered(rule: Rule, values: dict[str, str]) -> tuple[list[Variable], dict[str, str]]:
    """The rule's variables, filled in with these values or else with its witness."""
    vocabulary = vocabulary_of(rule.kb)
    formula = formula_in(rule.text, vocabulary)
    if not values and (witness := witness_of(rule)):
        values = dict(witness.choices)
    names = [*list(variables_of(formula) if formula else [])[:_VARIABLES_OFFERED], *values]
    return [vocabulary[name] for name in dict.fromkeys(names) if name in vocabulary], values
