"""The previews of adding and retiring values.

As in `parts.previews`, a change is saved only if its outcome still has the stamp (a hash) that the preview
had. But here the form sends the stamp in the field `stamp`, and the service compares it, not the view.
"""

from typing import Any

from django.http import HttpRequest

from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.pages.access import person
from community_kb.pages.parts.previews import preview_context
from community_kb.proposals.lookup import rules_numbered
from community_kb.variables import editing, retiring

#: A rule that would make a new value impossible, such as a table without a row for it, is *blocking*. The
#: moderator is offered to extend up to this many such rules, so that they allow the value.
MOST_TO_EXTEND = 30


def adding_preview(request: HttpRequest, kb: KnowledgeBase, name: str, values: list[str]) -> dict[str, Any]:
    """The context of `variables/widening.html`, which shows what new values would do to the rules."""
    preview = editing.preview_values(moderator=person(request), kb=kb, name=name, values=values)
    blocking = rules_numbered(kb, preview.blocking[:MOST_TO_EXTEND])
    return preview_context(kb, preview, stamp_of(kb, preview)) | {"new_values": values, "blocking": blocking}


def retiring_preview(request: HttpRequest, kb: KnowledgeBase, name: str, value: str) -> dict[str, Any]:
    preview = retiring.preview_retiring(moderator=person(request), kb=kb, name=name, value=value)
    return preview_context(kb, preview, stamp_of(kb, preview))


def seen_preview(request: HttpRequest) -> Seen:
    """The preview that the moderator is confirming."""
    return Seen(stamp=request.POST.get("stamp", ""))
