"""The editor's form."""

from contextlib import suppress
from typing import Any

from django import forms
from django.http import HttpRequest

from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.typed_input import read_typed
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.forms import Form, hidden_number, posted, prose
from community_kb.proposals.writing import MOST_NOTE
from community_kb.runtime.refusals import InvalidError

_EDITOR = {
    "rows": 3,
    "class": "mono",
    "spellcheck": "false",
    "autocomplete": "off",
    "autocapitalize": "off",
    "autofocus": True,
}


class RuleForm(Form):
    is_unseen = False
    text = forms.CharField(label="Rule", strip=False, widget=forms.Textarea(_EDITOR))
    note = prose("Why does it hold?", MOST_NOTE, "Optional. A source or a reason helps others to vote.")
    revision = hidden_number(required=False)
    editing = hidden_number(required=False)
    replaces = hidden_number(required=False)
    answers = hidden_number(required=False)

    def __init__(self, request: HttpRequest, initial: dict[str, Any] | None = None) -> None:
        """Choosing one of a sentence's readings puts that rule in its place."""
        super().__init__(posted(request), initial=initial)
        self.only_checks = bool({"check", "reading"} & request.POST.keys())
        if "reading" in request.POST:
            self.renew("text", request.POST["reading"])

    def is_ready(self, kb: KnowledgeBase) -> bool:
        """A sentence is saved only once its reading has been shown."""
        if self.only_checks or not self.is_valid():
            return False
        with suppress(InvalidError):
            read = read_typed(self.cleaned_data["text"], vocabulary_of(kb))
            self.is_unseen = self.only_checks = bool(read.sentence) and self.data.get("seen") != read.text
        return not self.only_checks
