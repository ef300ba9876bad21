"""The forms that filter a list of rules."""

from django import forms
from django.http import HttpRequest

from community_kb.knowledge.access import Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.forms import FilterForm, search_field
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.models import Status

_VARIABLES_OFFERED = 300
_ORDERS = {
    "support": "Most support",
    "least-support": "Least support",
    "newest": "Newest",
    "oldest": "Oldest",
}


class RuleSearchForm(FilterForm):
    q = search_field("Words, or a rule's number")
    variable = forms.CharField(widget=forms.TextInput({"list": "variable-names", "placeholder": "Any"}))
    author = forms.CharField(widget=forms.TextInput({"placeholder": "Anyone"}))

    def clean_variable(self) -> str:
        typed: str = self.cleaned_data["variable"]
        return self.vocabulary.names.find(typed) or typed

    def __init__(self, request: HttpRequest, rights: Rights) -> None:
        super().__init__(request.GET)
        self.vocabulary = vocabulary_of(rights.kb)

    @property
    def offered_variables(self) -> list[str]:
        return (
            [variable.name for variable in self.vocabulary]
            if len(self.vocabulary) <= _VARIABLES_OFFERED
            else []
        )


class RuleListForm(RuleSearchForm):
    status = forms.ChoiceField(choices=[("", "Any"), *Status.choices])
    sort = forms.ChoiceField(choices=list(_ORDERS.items()))
    unvoted = forms.BooleanField(label="Not yet voted on")

    @property
    def rule_filter(self) -> RuleFilter:
        return RuleFilter(**{name: value for name, value in self.given.items() if name != "sort"})
