"""Previews of changes to values."""

from typing import Any

from django.http import HttpRequest

from community_kb.knowledge.access import Rights
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.moderation.trials import Preview
from community_kb.pages.access import person
from community_kb.pages.parts.previews import preview_context
from community_kb.proposals.lookup import rules_numbered
from community_kb.variables import editing

_EXTENDED = 30


def _values_preview(request: HttpRequest, rights: Rights, name: str, values: list[str]) -> dict[str, Any]:
    preview = editing.preview_values(moderator=person(request), kb=rights.kb, name=name, values=values)
    blocking = rules_numbered(rights.kb, preview.blocking[:_EXTENDED])
    return {"new_values": values, "blocking": blocking, **_to_confirm(rights, preview)}


def _to_confirm(rights: Rights, preview: Preview) -> dict[str, Any]:
    return {"stamp": stamp_of(rights.kb, preview), **preview_context(rights.kb, preview)}


def _seen(request: HttpRequest) -> Seen:
    return Seen(stamp=request.POST.get("stamp", ""))
