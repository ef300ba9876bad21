from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.notifications.services import notifications_of
from community_kb.runtime.refusals import ForbiddenError, InvalidError, StaleError
from community_kb.variables.suggestions import answer, suggest
from tests.support.community import merged, refused, unchanged


def test_an_accepted_suggestion_becomes_a_value_and_its_author_hears(car, moderator, contributor):
    suggestion = suggest(author=contributor, kb=car, variable="Fuel", values=["8l"])
    assert car.up_to_date
    answer(moderator=moderator, suggestion=suggestion, accept=True)
    assert vocabulary_of(merged(car))["fuel"].values == ("4l", "6l", "10l", "8l")
    assert str(notifications_of(contributor).get()) == "Your suggestion “fuel: 8l” was accepted."
    with refused(car, StaleError, "accepted already"):
        answer(moderator=moderator, suggestion=suggestion, accept=False, reason="No.")


def test_declining_needs_a_reason_and_adds_nothing(car, moderator, contributor):
    suggestion = suggest(author=contributor, kb=car, variable="wings", values=["yes", "no"])
    with refused(car, InvalidError, "Give a reason"):
        answer(moderator=moderator, suggestion=suggestion, accept=False)
    answer(moderator=moderator, suggestion=suggestion, accept=False, reason="It is a car.")
    assert (suggestion.answer, "wings" in vocabulary_of(merged(car))) == ("declined", False)


def test_the_same_suggestion_is_kept_once(car, contributor, outsider):
    first = suggest(author=contributor, kb=car, variable="fuel", values=["8l"])
    with unchanged(car):
        assert suggest(author=outsider, kb=car, variable="fuel", values=["8l"]) == first


def test_what_exists_cannot_be_suggested(car, contributor):
    with refused(car, InvalidError, "already has"):
        suggest(author=contributor, kb=car, variable="fuel", values=["6l"])


def test_a_contributor_cannot_accept_their_own(car, contributor):
    suggestion = suggest(author=contributor, kb=car, variable="fuel", values=["8l"])
    with refused(car, ForbiddenError):
        answer(moderator=contributor, suggestion=suggestion, accept=True)
