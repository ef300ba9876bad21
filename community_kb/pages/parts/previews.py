"""Showing what a change would do before it is saved.

The form is sent twice. The first time, the view works out a preview, and shows it with a button that carries
the preview's stamp: a hash of its outcome. The second time, the preview is worked out again, and the change
is saved only if the stamp is the same. A decision on the desk can also be sent before its slow preview has
loaded. It then has no stamp, and only its rules are checked for changes.
"""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest

from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.trials import Move, Preview
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule

_RULES_SHOWN = 15


@dataclass(frozen=True)
class MoveList:
    """One section of a preview: `size` rules whose status would change, of which the first are shown."""

    title: str
    size: int
    shown: list[tuple[Rule, Move]]

    @property
    def left_out(self) -> int:
        return self.size - len(self.shown)


def preview_context(kb: KnowledgeBase, preview: Preview, stamp: str) -> dict[str, Any]:
    """The context of `parts/preview.html`, and the stamp for the button that confirms it."""
    move_lists = [
        _move_list(kb, "Would enter the core", preview.entering),
        _move_list(kb, "Would leave the core", preview.leaving),
        _move_list(kb, "Other changes", preview.other),
    ]
    return {"preview": preview, "move_lists": [moves for moves in move_lists if moves.size], "stamp": stamp}


def _move_list(kb: KnowledgeBase, title: str, moves: list[Move]) -> MoveList:
    rules = rules_numbered(kb, [move.rule for move in moves[:_RULES_SHOWN]])
    return MoveList(title, len(moves), shown=list(zip(rules, moves, strict=False)))


def is_confirmed(request: HttpRequest, stamp: str) -> bool:
    """Whether the person has confirmed the preview with this stamp.

    If they confirmed an outdated preview instead, this also adds a warning to the page's messages.
    """
    pressed = request.POST.get("apply")
    if pressed and pressed != stamp:
        tell_of_new_preview(request)
    return pressed == stamp


def tell_of_new_preview(request: HttpRequest) -> None:
    messages.warning(request, "Nothing is saved yet, as something has changed. Here is the new preview.")
