"""Contributors ask for a new variable or value, and moderators answer."""

from collections.abc import Sequence

from analysis.names import normalize
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.trials import Preview
from community_kb.notifications.models import Kind, Notification
from community_kb.runtime.refusals import InvalidError, MissingError, StaleError
from community_kb.variables.editing import install_added_values, preview_values, with_added_values
from community_kb.variables.models import Answer, Suggestion


def suggest(
    *, author: User, kb: KnowledgeBase, variable: str, values: Sequence[str], note: str = ""
) -> Suggestion:
    """Asks for a new variable, or new values of one. An open suggestion is not made a second time."""
    spend(author, "propose")
    with changing(kb, author, Need.CONTRIBUTE) as change:
        vocabulary = vocabulary_of(kb)
        variable = normalize(variable)
        variable = vocabulary.names.find(variable) or variable
        values = [normalize(value) for value in values]
        with_added_values(vocabulary, variable, values)  # This refuses what no moderator could accept.
        for earlier in kb.suggestions.filter(variable=variable, answer=Answer.OPEN):
            if earlier.values == values:
                return earlier
        suggestion = kb.suggestions.create(author=author, variable=variable, values=values, note=note)
        change.record(Act.SUGGEST, detail=str(suggestion), reason=note)
    return suggestion


def suggestion_in(kb: KnowledgeBase, suggestion_id: int) -> Suggestion:
    suggestion = kb.suggestions.filter(id=suggestion_id).first()
    if suggestion is None:
        raise MissingError("There is no such suggestion.")
    return suggestion


def answer(
    *, moderator: User, suggestion: Suggestion, accept: bool, reason: str = "", seen: Seen = UNSEEN
) -> Preview:
    """Accepts or declines a suggestion. Gives what that did to the core."""
    kb = suggestion.kb
    preview = Preview()
    # No rule names a new variable, so only new values need a preview.
    if accept and suggestion.answer == Answer.OPEN and suggestion.variable in vocabulary_of(kb):
        preview = preview_values(
            moderator=moderator, kb=kb, name=suggestion.variable, values=suggestion.values
        )
    previewed_revision = kb.revision
    with changing(kb, moderator, Need.MODERATE) as change:
        suggestion.refresh_from_db()
        if suggestion.answer != Answer.OPEN:
            raise StaleError(f"This suggestion has been {suggestion.answer} already.")
        if accept:
            require_background_of(kb, previewed_revision)
            seen.require_current(kb, preview)
            install_added_values(change, suggestion.variable, suggestion.values, preview)
        elif not reason.strip():
            raise InvalidError("Give a reason for declining. The author will see it.", "reason")
        suggestion.answer = Answer.ACCEPTED if accept else Answer.DECLINED
        suggestion.reason = reason
        suggestion.save()
        change.record(Act.ANSWER, detail=f"{suggestion.get_answer_display()} {suggestion}", reason=reason)
        _tell_author(change, suggestion)
    return preview


def _tell_author(change: Change, suggestion: Suggestion) -> None:
    if suggestion.author and suggestion.author != change.actor:
        text = f"Your suggestion “{suggestion}” was {suggestion.answer}. {suggestion.reason}".strip()
        Notification.objects.create(user=suggestion.author, kb=change.kb, kind=Kind.SUGGESTION, text=text)
