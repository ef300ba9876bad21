"""What can follow a verb. Each function is one kind of object, which rows in `verbs` can name."""

from collections.abc import Iterator

from analysis.language import phrases as say
from analysis.language.formulas import And, Compare, Is, Not, Or, all_of, any_of, variables_of
from analysis.sentences.combinations import joined_by, one_choice
from analysis.sentences.conditions import condition, upper_limit
from analysis.sentences.groups import Group
from analysis.sentences.lexicon import nothing_of
from analysis.sentences.parsing import Parse, Parser, memoised
from analysis.sentences.sections import every_option
from analysis.sentences.things import exceptions, things, things_with_commas, values

_DENIALS = ("no", "neither", "none")
#: What can come after the "only" that ends a clause. The last is the end of the text.
_ENDS_OF_CLAUSE = (".", ";", "!", ",", ")", "\0")


def opens_with_denial(parser: Parser, at: int, group: Group) -> bool:
    """Whether the group at `at` opens with a word like "no" that is not just the first word of a name."""
    return parser.words[at].key in _DENIALS and not group.has_only_names


@memoised
def anything(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """A condition, a list with nothing but commas, or "B with C"."""
    yield from condition(parser, at)
    yield from things_with_commas(parser, at)
    yield from joined_by(parser, at, say.WITH_OR_IN)
    yield from _last_value_with(parser, at)


def _last_value_with(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """The reading of "Luxury or Sport with a tow bar" in which only Sport has the tow bar."""
    for group, after_values, cost in values(parser, at):
        *others, last = group.parts
        if others:
            for further in parser.parse_after(after_values, say.ALONG_WITH, one_choice):
                parts = (*others, And((last, further.value)))
                yield Parse(Group(parts, "or", has_only_names=True), further.end, cost + further.cost)


def particular(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """Anything that does not open with "all" or "every".

    A rack that is "not available on all models" may be available on some. And one that "must be ordered with
    every Sport" is needed by Sport.
    """
    is_in_a_name = not parser.is_word_break(at + 1)  # As in "all-wheel drive".
    if is_in_a_name or parser.words[at].key not in say.TOTALITIES:
        yield from anything(parser, at)


def contents(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """What follows "includes". There the slash in "B/C" may also mean both."""
    for group, end, cost in affirmed(parser, at):
        yield Parse(group, end, cost)
        [first, *others] = group.parts
        has_slash = any(word.key == "/" for word in parser.words[at:end])
        if has_slash and isinstance(first, Or) and not others:
            yield Parse(Group(first.operands, "and", has_only_names=True), end, cost)


def limit(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """The "up to 4 drawers" or "no Extras" that gives a meaning to "can have"."""
    for group, end, cost in parser.parse_after(at, say.NO, things):
        if parser.words[at].key == "no":
            yield Parse(Group((Not(any_of(group.parts)),)), end, cost)
    for formula, end, cost in upper_limit(parser, at):
        yield Parse(Group((formula,)), end, cost)


def affirmed(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """Anything but a denial. "A needs no B" says that B is not needed, and forbids nothing."""
    for parse in anything(parser, at):
        if opens_with_denial(parser, at, parse.value):
            continue
        yield parse
        if whole := parse.value.with_whole_sections:
            yield parse._replace(value=whole)
    for options, end, cost in every_option(parser, at):
        yield Parse(Group((all_of(options),)), end, cost)


def names(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    for parse in anything(parser, at):
        if parse.value.has_only_names:
            yield parse


@memoised
def restriction(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """What follows "only with". There "B on C" may be both at once, and two options may each be enough."""
    for group, end, cost in anything(parser, at):
        yield Parse(group, end, cost)
        are_options = all(parser.vocabulary[name].yes for name in variables_of(group.formula))
        if group.link == "and" and group.has_only_names and are_options:
            yield Parse(group._replace(link="or"), end, cost)
    yield from joined_by(parser, at, say.WITH)


def restriction_then_only(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """The "B only" of "A is available on B only". In "… with B only if C", the "only" is about C."""
    for group, after_group, cost in restriction(parser, at):
        for end in parser.after(after_group, say.ONLY):
            if group.has_only_names and parser.words[end].key in _ENDS_OF_CLAUSE:
                yield Parse(group, end, cost)


def only_values(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """The values in "A can only have a rear rack". That may leave "none" too, or any smaller number."""
    for group, end, cost in values(parser, at):
        [name] = variables_of(group.formula)
        variable = parser.vocabulary[name]
        [first, *others] = group.parts
        if variable.numbers and isinstance(first, Is) and not others:
            at_most = Compare(name, "<=", variable.numbers[first.value])
            yield Parse(Group((at_most,)), end, cost)
        elif nothing := nothing_of(variable):
            yield Parse(Group((Or((group.formula, nothing)),)), end, cost)
        yield Parse(group, end, cost)


def all_but(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """Nothing but the form "all trims except Base", which gives a meaning to "is available on"."""
    for group, end, cost in exceptions(parser, at):
        yield Parse(Group((Not(group.formula),)), end, cost)


def uncounted(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """Things with no number. In "you can only have 2 drawers with B", the "only" may be about the 2."""
    for parse in things(parser, at):
        if not any(parser.vocabulary[name].numbers for name in variables_of(parse.value.formula)):
            yield parse
