"""Confirming a preview does what the preview showed, or is refused as stale."""

from dataclasses import dataclass
from hashlib import blake2s

from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.trials import Preview
from community_kb.runtime.refusals import StaleError

STALE_PREVIEW = "The knowledge base has changed since the preview, so nothing was saved. Look at it again."


def stamp_of(kb: KnowledgeBase, preview: Preview, asked: object = None) -> str:
    """The same for two previews of what was `asked` that have one outcome, under the same background."""
    return outcome_stamp(preview, asked, kb.background_revision)


def outcome_stamp(preview: Preview, *circumstances: object) -> str:
    """The same for two previews that have one outcome, in equal circumstances."""
    moves = [*preview.entering, *preview.leaving, *preview.other]
    shown = [
        *circumstances,
        preview.is_known,
        preview.new_status,
        sorted((move.rule, move.after) for move in moves),
        sorted(one.rule for one in preview.enforced),
        preview.approved,
        preview.values_lost,
        preview.orders_lost,
    ]
    return blake2s(ascii(shown).encode(), digest_size=8).hexdigest()


@dataclass(frozen=True)
class Seen:
    """What a moderator saw. A page sends the preview's `stamp`, and a program its `revision`.

    With neither, the change applies to the present state.
    """

    stamp: str = ""
    revision: int | None = None

    def require_current(self, kb: KnowledgeBase, preview: Preview) -> None:
        """`preview` is of the change as it is about to be made."""
        if self.stamp and self.stamp != stamp_of(kb, preview):
            raise StaleError(STALE_PREVIEW)
        if self.revision is not None and kb.changed_revision > self.revision:
            raise StaleError(STALE_PREVIEW)


UNSEEN = Seen()
