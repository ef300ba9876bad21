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

_MOST_VARIABLES_OFFERED = 20
#: The field for a variable's value is named by this and the variable's name.
_VALUE_PREFIX = "v."


class ObjectionForm(Form):
    reason = prose("Why is it wrong?", MOST_REASON, rows=3)
    has_example = forms.BooleanField(label="It forbids this, which can be built:", required=False)
    revision = hidden_number()

    def add_value_field(self, variable: Variable, initial: str | None) -> None:
        """Adds a dropdown for the variable's value in the counter-example."""
        choices = [(value, value) for value in variable.values]
        self.fields[_VALUE_PREFIX + variable.name] = forms.ChoiceField(
            label=variable.name, choices=[("", "Any"), *choices], initial=initial, required=False
        )

    @property
    def value_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(_VALUE_PREFIX)]

    @property
    def counter_example(self) -> list[tuple[str, str]]:
        if not self.cleaned_data["has_example"]:
            return []
        choices = []
        for field in self.value_fields:
            if value := self.cleaned_data[field.name]:
                choices.append((field.name.removeprefix(_VALUE_PREFIX), value))
        return choices


@kb_page(Need.CONTRIBUTE, FORM, solves=True)
def objection(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    kb = rights.kb
    rule = rule_numbered(kb, number)
    form = _form_for(request, rights, rule)
    back = way_back(request, "rule", kb.slug, number)
    if form.is_valid():
        with form.refusals():
            object_to(
                voter=person(request),
                rule=rule,
                reason=form.cleaned_data["reason"],
                counter_example=form.counter_example,
                revision=form.cleaned_data["revision"],
            )
            messages.success(request, f"Your vote against rule {number} is counted. Later voters see why.")
            return redirect(back)
        form.renew("revision", kb.revision)
    return show(request, rights, "voting/objection.html", rule=rule, form=form, back=back)


def _form_for(request: HttpRequest, rights: Rights, rule: Rule) -> ObjectionForm:
    """The form, filled in with the person's earlier objection, or else with something the rule forbids."""
    voter = person(request)
    earlier = next((objection for objection in objections_to(rule) if objection.author == voter), None)
    values = earlier.counter_example if earlier else {}
    initial = {
        "reason": earlier.reason if earlier else None,
        "has_example": bool(values),
        "revision": rights.kb.revision,
    }
    if not values:
        witness = witness_of(rule)
        values = dict(witness.choices) if witness else {}

    form = ObjectionForm(posted(request), initial=initial)
    for variable in _variables_offered(rule, values):
        form.add_value_field(variable, values.get(variable.name))
    return form


def _variables_offered(rule: Rule, values: dict[str, str]) -> list[Variable]:
    """The variables that get a dropdown: the first few that the rule names, and all those in `values`."""
    vocabulary = vocabulary_of(rule.kb)
    formula = formula_in(rule.text, vocabulary)
    in_rule = list(variables_of(formula)) if formula else []
    names = dict.fromkeys([*in_rule[:_MOST_VARIABLES_OFFERED], *values])
    return [vocabulary[name] for name in names if name in vocabulary]
