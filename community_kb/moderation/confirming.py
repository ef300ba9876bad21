"""Makes sure that confirming a preview does what the preview showed, or else is refused as stale.

A page carries a stamp, which is a digest of the outcome that it showed. On confirming, the preview is worked
out again and the stamps are compared. So other people's changes stop it only if they alter the outcome.
"""

from dataclasses import dataclass
from hashlib import blake2s

from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.trials import Preview
from community_kb.runtime.refusals import StaleError

STALE_PREVIEW = "The knowledge base has changed since the preview, so nothing was saved. Look at it again."
_STAMP_BYTES = 8


def stamp_of(kb: KnowledgeBase, preview: Preview, asked: object = None) -> str:
    """Gives a stamp of the preview's outcome, of what was `asked` for, and of the present background."""
    return outcome_stamp(preview, asked, kb.background_revision)


def outcome_stamp(preview: Preview, *circumstances: object) -> str:
    """Gives a stamp of the preview's outcome, and of whatever else must stay the same."""
    moves = [*preview.entering, *preview.leaving, *preview.other]
    shown = [
        *circumstances,
        preview.is_known,
        preview.new_status,
        sorted((move.rule, move.after) for move in moves),
        sorted(enforced.rule for enforced in preview.enforced),
        preview.approved,
        preview.values_lost,
        preview.orders_lost,
    ]
    return blake2s(ascii(shown).encode(), digest_size=_STAMP_BYTES).hexdigest()


@dataclass(frozen=True)
class Seen:
    """What a moderator saw. A page sends the preview's `stamp`, and a program its `revision`.

    With neither, the change applies to the present state.
    """

    stamp: str = ""
    revision: int | None = None

    def require_current(self, kb: KnowledgeBase, preview: Preview) -> None:
        """Refuses if what was seen is outdated. `preview` is a fresh one of the change about to be made."""
        if self.stamp and self.stamp != stamp_of(kb, preview):
            raise StaleError(STALE_PREVIEW)
        if self.revision is not None and kb.changed_revision > self.revision:
            raise StaleError(STALE_PREVIEW)


#: For a change that is made without a preview.
UNSEEN = Seen()
