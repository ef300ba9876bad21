"""The forms that filter a list of rules: the public list, and the review desk's queues."""

from django import forms
from django.http import HttpRequest

from community_kb.knowledge.access import Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.forms import FilterForm, search_field
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.models import Status

#: With more variables than this, the field suggests none.
_MOST_VARIABLES_OFFERED = 300
_SORT_ORDERS = [
    ("support", "Most support"),
    ("least-support", "Least support"),
    ("newest", "Newest"),
    ("oldest", "Oldest"),
]


class RuleSearchForm(FilterForm):
    """The filters that every list of rules has."""

    q = search_field("Words, or a rule's number")
    variable = forms.CharField(widget=forms.TextInput({"list": "variable-names", "placeholder": "Any"}))
    author = forms.CharField(widget=forms.TextInput({"placeholder": "Anyone"}))

    def __init__(self, request: HttpRequest, rights: Rights) -> None:
        super().__init__(request.GET)
        self.vocabulary = vocabulary_of(rights.kb)

    def clean_variable(self) -> str:
        typed: str = self.cleaned_data["variable"]
        return self.vocabulary.names.find(typed) or typed

    @property
    def offered_variables(self) -> list[str]:
        if len(self.vocabulary) > _MOST_VARIABLES_OFFERED:
            return []
        return [variable.name for variable in self.vocabulary]


class RuleListForm(RuleSearchForm):
    status = forms.ChoiceField(choices=[("", "Any"), *Status.choices])
    sort = forms.ChoiceField(choices=_SORT_ORDERS)
    unvoted = forms.BooleanField(label="Not yet voted on")

    @property
    def rule_filter(self) -> RuleFilter:
        filters = {name: value for name, value in self.given.items() if name != "sort"}
        return RuleFilter(**filters)

    @property
    def sort_order(self) -> str:
        return str(self.given.get("sort", "support"))
