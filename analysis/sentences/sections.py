"""A section's name, which stands for its options as they are now: "any Extra", "at most two Extras"."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import Formula
from analysis.sentences.counts import Quantifier, quantifier, quantifier_before_noun
from analysis.sentences.names import name_in
from analysis.sentences.parsing import Parse, Parser, memoised

Options = tuple[Formula, ...]


class CountedOptions(NamedTuple):
    opening: Quantifier
    options: Options


@memoised
def section(parser: Parser, at: int) -> Iterator[Parse[Options]]:
    """The name in the singular or the plural. In quotes, a variable or a value of that name is meant."""
    lexicon = parser.lexicon
    if not lexicon.sections.by_spelling:
        return
    if parser.words[at].quoted is not None:
        variables = name_in(parser, at, lexicon.variables)
        values = name_in(parser, at, lexicon.values)
        if variables or values:
            return
    for options, end, _ in name_in(parser, at, lexicon.sections):
        yield Parse(options, end)
        for after_noun in parser.after(end, say.OPTIONS):
            yield Parse(options, after_noun)


def any_option(parser: Parser, at: int) -> list[Parse[Options]]:
    """After "an", "any" or "any of the"."""
    return parser.parse_after(at, say.ANY_OF_SECTION, section)


def every_option(parser: Parser, at: int) -> list[Parse[Options]]:
    """After "all", "every" or "each of the"."""
    return parser.parse_after(at, say.ALL_OF_SECTION, section)


def the_options(parser: Parser, at: int) -> list[Parse[Options]]:
    """With no word that says how many."""
    return [*section(parser, at), *parser.parse_after(at, say.THE, section)]


def counted_options(parser: Parser, at: int) -> Iterator[Parse[CountedOptions]]:
    """A count of them: "at most two Extras", or "at least one of the Extras"."""
    if not parser.lexicon.sections.by_spelling:
        return
    for opening in (*quantifier(parser, at), *quantifier_before_noun(parser, at)):
        if opening.value.number is not None:
            for options, end, _ in the_options(parser, opening.end):
                yield Parse(CountedOptions(opening.value, options), end)
