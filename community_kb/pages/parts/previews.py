"""A preview's moves, with the rules to show for them, and the button that confirms it."""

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
class Moves:
    title: str
    size: int
    shown: list[tuple[Rule, Move]]

    @property
    def left_out(self) -> int:
        return self.size - len(self.shown)


def preview_context(kb: KnowledgeBase, preview: Preview) -> dict[str, Any]:
    parts = {
        "Would enter the core": preview.entering,
        "Would leave the core": preview.leaving,
        "Other changes": preview.other,
    }
    moves = []
    for title, part in parts.items():
        rules = rules_numbered(kb, [move.rule for move in part[:_RULES_SHOWN]])
        moves.append(Moves(title, len(part), list(zip(rules, part, strict=False))))
    return {"preview": preview, "moves": [part for part in moves if part.size]}


def is_confirmed(request: HttpRequest, stamp: str) -> bool:
    """Whether the button under this very preview was pressed. If it was another's, the person is told."""
    pressed = request.POST.get("apply")
    if pressed and pressed != stamp:
        tell_of_new_preview(request)
    return pressed == stamp


def tell_of_new_preview(request: HttpRequest) -> None:
    messages.warning(request, "Nothing is saved yet, as something has changed. Here is the new preview.")
