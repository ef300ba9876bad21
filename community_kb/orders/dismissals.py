"""Saying that the two values of a gap do go together, and taking that back."""

from collections.abc import Iterable

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_choices
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.orders.models import Dismissal
from community_kb.runtime.refusals import InvalidError, MissingError


def dismiss(*, author: User, kb: KnowledgeBase, choices: Iterable[tuple[str, str]]) -> Dismissal:
    """Takes a gap off everyone's list. Unlike an example, a dismissal does not bind any rule."""
    spend(author, "propose")
    with changing(kb, author, Need.CONTRIBUTE) as change:
        pair = sorted(list(choice) for choice in read_choices(choices, vocabulary_of(kb)))
        variables = {variable for variable, _ in pair}
        if len(pair) != 2 or len(variables) != 2:
            raise InvalidError("A gap has two variables, with a value each.", "choices")
        for earlier in kb.dismissals.all():
            # A rename may have changed the order of a stored pair.
            if sorted(earlier.choices) == pair:
                return earlier
        dismissal = kb.dismissals.create(choices=pair, author=author)
        change.record(Act.GAP, detail=f"Dismissed {dismissal}")
    return dismissal


def bring_back(*, actor: User, kb: KnowledgeBase, dismissal_id: int) -> None:
    with changing(kb, actor, Need.CONTRIBUTE) as change:
        dismissal = kb.dismissals.filter(id=dismissal_id).first()
        if dismissal is None:
            raise MissingError("This gap is not dismissed. It may have been brought back already.")
        change.record(Act.GAP, detail=f"Brought back {dismissal}")
        dismissal.delete()
