"""Reads the rules, names and choices that a person has typed."""

from collections.abc import Iterable

from analysis import InputError, limits
from analysis.formats.kb.read_back import rule_reads_back
from analysis.language.formulas import Formula
from analysis.language.printer import print_rule
from analysis.names import Names, normalize, shown
from analysis.sentences import Understood, understand
from analysis.vocabulary import Choice, Vocabulary
from community_kb.runtime.refusals import InvalidError, StaleError

UNSTORABLE_RULE = "This rule cannot be stored, as it would not be read back the same. Write it more simply."


def read_typed(text: str | Formula, vocabulary: Vocabulary) -> Understood:
    """A rule or a sentence from a form or the API.

    A table from the grid comes as a formula, and may be longer than can be typed.
    """
    if not isinstance(text, str):
        printed = print_rule(text, vocabulary)
        if not rule_reads_back(printed, text, vocabulary):
            raise StaleError("The variables changed just now. Please look at the table again.")
        return Understood(text, printed)
    text = normalize(text.replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > limits.TYPED_RULE_CHARACTERS:
        most = f"{limits.TYPED_RULE_CHARACTERS:,}"
        raise InvalidError(f"A typed rule can have at most {most} characters. Import it from a file.", "text")
    try:
        read = understand(text, vocabulary)
    except InputError as error:
        raise InvalidError.in_text("text", error.problems) from None
    if read.text != text and not rule_reads_back(read.text, read.formula, vocabulary):
        raise InvalidError(UNSTORABLE_RULE, "text")
    return read


def read_names(typed: Iterable[str], vocabulary: Vocabulary, field: str = "variables") -> list[str]:
    names = [normalize(name) for name in typed]
    for name in names:
        if name not in vocabulary:
            raise InvalidError(f"There is no variable {shown(name)}.{_hint(name, vocabulary.names)}", field)
    return names


def read_choices(
    pairs: Iterable[tuple[str, str]], vocabulary: Vocabulary, field: str = "choices"
) -> list[Choice]:
    choices = [Choice(normalize(variable), normalize(value)) for variable, value in pairs]
    read_names((choice.variable for choice in choices), vocabulary, field)
    for variable, value in choices:
        if value not in (values := vocabulary[variable].value_names):
            raise InvalidError(
                f"{shown(value)} is not a value of {shown(variable)}.{_hint(value, values)}", field
            )
    return choices


def _hint(typed: str, names: Names) -> str:
    nearest = names.nearest(typed)
    return f" Did you mean {shown(nearest)}?" if nearest else ""
