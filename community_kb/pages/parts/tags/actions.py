"""The buttons with which a moderator acts on rules."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from community_kb.moderation.actions import Action, actions_for
from community_kb.proposals.models import Rule, Status

register = template.Library()

#: Any other action is labelled with its name, and has its first letter as its key.
_LABELS = {Action.REFUTE: "Mark as wrong", Action.UNDO: "Undo the replacement"}
_KEYS = {Action.REOPEN: "o", Action.REFUTE: "w", Action.UNDO: "z"}
_BUTTON_HTML = (
    '<button class="small {style}" name="do" value="{action}:rule:{{number}}" data-key="{key}">'
    '{label}<span class="unseen"> rule {{number}}</span></button>'
)


class Button(NamedTuple):
    action: str
    label: str
    #: The keyboard shortcut.
    key: str


@register.filter
def buttons(actions: Sequence[Action], status: str) -> list[Button]:
    """The buttons for these actions on rules of this status."""
    if Action.REJECT in actions:
        # The Reject button goes on to ask whether the rule is wrong.
        actions = [action for action in actions if action is not Action.REFUTE]
    return [Button(action.value, _label(action, status), _KEYS.get(action, action[0])) for action in actions]


def _label(action: Action, status: str) -> str:
    if action is Action.LOCK and status == Status.REDUNDANT:
        return "Keep anyway"
    return _LABELS.get(action, action.capitalize())


@register.simple_tag
def action_buttons(rule: Rule, style: str = "") -> SafeString:
    """A row of buttons for all that can be done to the rule. All but Confirm get the class `style`.

    A queue has hundreds of buttons, and a template would be too slow.
    """
    html = _row_of_buttons(tuple(actions_for(rule)), rule.status, style)
    return format_html(html, number=rule.number)


@cache
def _row_of_buttons(actions: tuple[Action, ...], status: str, style: str) -> str:
    """The HTML that all rules with these actions share, with `{number}` still to be filled in."""
    fields = []
    for button in buttons(actions, status):
        button_style = "" if button.action == Action.CONFIRM else style
        fields.append({"style": button_style, **button._asdict()})
    return format_html('<p class="row actions">{}</p>', format_html_join("", _BUTTON_HTML, fields))
