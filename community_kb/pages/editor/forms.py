"""The editor's form, with which a rule is proposed, edited or corrected."""

from typing import Any

from django import forms
from django.http import HttpRequest

from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.typed_input import read_typed
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.forms import Form, hidden_number, posted, prose
from community_kb.proposals.writing import MOST_NOTE
from community_kb.runtime.refusals import InvalidError

_TEXTAREA_ATTRIBUTES = {
    "rows": 3,
    "class": "mono",
    "spellcheck": "false",
    "autocomplete": "off",
    "autocapitalize": "off",
    "autofocus": True,
}


def note_field() -> forms.CharField:
    return prose("Why does it hold?", MOST_NOTE, "Optional. A source or a reason helps others to vote.")


class RuleForm(Form):
    text = forms.CharField(label="Rule", strip=False, widget=forms.Textarea(_TEXTAREA_ATTRIBUTES))
    note = note_field()
    revision = hidden_number(required=False)
    #: The number of the rule that is being edited.
    editing = hidden_number(required=False)
    #: The number of the rule that this one corrects.
    replaces = hidden_number(required=False)
    #: The id of the request for help that this rule answers.
    answers = hidden_number(required=False)

    def __init__(self, request: HttpRequest, initial: dict[str, Any] | None = None) -> None:
        super().__init__(posted(request), initial=initial)
        #: Whether the rule is to be shown with its check, and not saved.
        self.only_checks = "check" in request.POST or "reading" in request.POST
        #: Whether saving was held back, as the person has not yet seen how their sentence is read.
        self.is_unseen = False
        if "reading" in request.POST:
            # They chose one of a sentence's readings, and that rule takes the sentence's place.
            self.renew("text", request.POST["reading"])

    def is_ready(self, kb: KnowledgeBase) -> bool:
        """Whether the rule is to be saved now.

        An English sentence is not saved until the person has been shown its *reading*: the rule that it is
        taken to mean. In that case this also sets `only_checks` and `is_unseen`, so that the page shows it.
        """
        if self.only_checks or not self.is_valid():
            return False
        if self._has_unseen_reading(kb):
            self.is_unseen = True
            self.only_checks = True
            return False
        return True

    def _has_unseen_reading(self, kb: KnowledgeBase) -> bool:
        try:
            read = read_typed(self.cleaned_data["text"], vocabulary_of(kb))
        except InvalidError:
            # Saving will refuse it, and say why.
            return False
        # The live check puts the reading that it shows into the field `seen`.
        return bool(read.sentence) and self.data.get("seen") != read.text
