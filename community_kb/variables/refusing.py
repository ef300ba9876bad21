"""The refusals that the services of this package share."""

from collections.abc import Iterator
from contextlib import contextmanager

from analysis import InputError
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.refusals import InvalidError, MissingError, StaleError


def variable_named(vocabulary: Vocabulary, name: str, value: str | None = None) -> Variable:
    """Finds a variable, and refuses if it does not exist or lacks the `value`."""
    if name not in vocabulary:
        raise MissingError(f"There is no variable {shown(name)}. It may have been renamed or removed.")
    if value is not None and value not in vocabulary[name].value_names:
        raise MissingError(f"{shown(name)} has no value {shown(value)}. It may have been renamed or removed.")
    return vocabulary[name]


def require_variables_unchanged(kb: KnowledgeBase, revision: int | None) -> None:
    """Refuses a form that was shown at `revision`, if the background has changed since."""
    if revision is not None and kb.background_revision > revision:
        raise StaleError("The variables changed while you were writing. Look at them again, then save.")


@contextmanager
def refusing_input_errors(field: str = "") -> Iterator[None]:
    """Turns an `InputError` from the logic into a refusal that a page or the API can show."""
    try:
        yield
    except InputError as error:
        raise InvalidError(error.problems[0].message, field) from None
