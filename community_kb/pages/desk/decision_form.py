"""Reads a moderator's decision from the request: which action, and on which rules."""

from dataclasses import dataclass

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest

from community_kb.knowledge.access import Rights
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import MOST_REASON
from community_kb.moderation.desk import QUEUES, DeskFilter
from community_kb.pages.desk.queues import QueueForm
from community_kb.pages.forms import Form, hidden_number, is_number, prose
from community_kb.proposals.models import Rule, Standing
from community_kb.runtime.refusals import InvalidError

_ACTION = "|".join(Action.values)
_SCOPE = ":(rule|import|author):[0-9]{1,9}|:group:[0-9 ?]*|:all"


class DecisionForm(Form):
    """The field `do` is the button that was pressed. It names an action, and says which rules are meant:

    ACTION                  the ticked rules or, if "All" is ticked, the whole queue
    ACTION:all              the whole queue, as the query filters it
    ACTION:group:KEY        the queue's pruned rules that are covered by the rules in KEY, such as "2 5"
    ACTION:rule:NUMBER      one rule
    ACTION:import:NUMBER    the rules that were imported together with this one
    ACTION:author:ID        a person's open proposals
    """

    do = forms.RegexField(f"^({_ACTION})({_SCOPE})?$", strip=False, widget=forms.HiddenInput)
    revision = hidden_number()
    #: The rules that were selected when the preview was shown, as `as_bits` writes them.
    matched = forms.RegexField("^[0-9a-f]+$", required=False)
    #: The stamp (a hash) of the previewed outcome. It is empty if the moderator did not wait for the outcome.
    previewed = forms.CharField(required=False)
    #: After the Reject button: whether the rule is only unwanted (`REJECT`), or wrong (`REFUTE`).
    claim = forms.ChoiceField(
        choices=[(action, action) for action in (Action.REJECT, Action.REFUTE)], required=False
    )
    reason = prose("Reason", MOST_REASON, "It goes into the rule's history and the audit log.")

    @property
    def pressed_action(self) -> Action:
        action, _, _ = self.cleaned_data["do"].partition(":")
        return Action(action)


@dataclass(frozen=True)
class Decision:
    action: Action
    rules: QuerySet[Rule]
    #: The revision of the page on which the moderator saw the rules.
    revision: int


def read_decision(request: HttpRequest, rights: Rights, form: DecisionForm) -> Decision:
    """The decision in a form. Its other fields may still be at fault, such as a reason that is too long."""
    if form.has_error("do") or form.has_error("revision"):
        raise InvalidError("The action could not be read. Load the page again.")
    rules = _rules_meant(request, rights, form.cleaned_data["do"])
    if matched := form.cleaned_data.get("matched"):
        rules = _without_newcomers(rules, matched)
    return Decision(_action_meant(request, form), rules, form.cleaned_data["revision"])


def _action_meant(request: HttpRequest, form: DecisionForm) -> Action:
    if form.pressed_action is not Action.REJECT:
        return form.pressed_action
    if claim := form.cleaned_data.get("claim"):
        return Action(claim)
    # The preview opens with "wrong" ticked. But a form that is applied with no `claim` only rejects the rule,
    # since nobody has said that it is wrong.
    return Action.REJECT if "apply" in request.POST else Action.REFUTE


def _rules_meant(request: HttpRequest, rights: Rights, button: str) -> QuerySet[Rule]:
    kb = rights.kb
    _, _, target = button.partition(":")
    scope, _, key = target.partition(":")
    if scope == "rule":
        return kb.rules.filter(number=int(key))
    if scope == "import":
        return DeskFilter(imported_with=int(key)).rules(kb, request.user)
    if scope == "author":
        return kb.rules.filter(author=int(key), standing=Standing.OPEN)
    if scope == "group":
        return _whole_queue(request, rights).filter(explanation__because=key)
    if scope == "all" or "all" in request.POST:
        return _whole_queue(request, rights)
    ticked = [number for number in request.POST.getlist("rule") if is_number(number)]
    return kb.rules.filter(number__in=ticked)


def _whole_queue(request: HttpRequest, rights: Rights) -> QuerySet[Rule]:
    queue = request.GET.get("queue", "")
    if queue not in QUEUES:
        raise InvalidError("The queue could not be read. Load the page again.")
    desk_filter = QueueForm(request, rights, queue).desk_filter
    return desk_filter.rules(rights.kb, request.user)


def as_bits(rules: QuerySet[Rule]) -> str:
    """The rules' numbers as a bit set in hexadecimal, which is short: rules 1 and 4 give "12"."""
    bits = sum(1 << number for number in rules.values_list("number", flat=True))
    return f"{bits:x}"


def _without_newcomers(rules: QuerySet[Rule], matched: str) -> QuerySet[Rule]:
    """Leaves out the rules that match the selection now, but did not when the preview was shown.

    The check for stale rules would miss them: a vote can make a rule match a filter, yet leave it unchanged.
    """
    bits = int(matched, 16)
    numbers = rules.values_list("number", flat=True)
    newcomers = [number for number in numbers if (bits >> number) & 1 == 0]
    return rules.exclude(number__in=newcomers)
