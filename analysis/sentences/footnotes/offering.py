"""Why a footnote's sentence gives no rule, and the rules that it may mean."""

from analysis.errors import Problem
from analysis.language.formulas import And, Formula, Iff, Implies, Is, Not, any_of, variables_of
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.names import listed, shown
from analysis.sat.meaning import meaning_of
from analysis.sentences.describing import with_offers
from analysis.sentences.footnotes.guide import tokens_of
from analysis.sentences.footnotes.reading import Reading
from analysis.sentences.footnotes.scope import Scope
from analysis.sentences.footnotes.weakening import TRUE
from analysis.sentences.offers import offers_for
from analysis.sentences.offers.offering import MOST_OFFERS

_NAMES_NOTHING = "It names no other option. Reword it with a name or a code, as in “Requires (AB1)”."


def why_unread(sentence: str, reading: Reading, scope: Scope) -> Problem:
    """The offers are the grammar's readings if it has several, and otherwise guesses.

    Nothing is guessed around a thing that the file lacks: "Requires A or B" without B would forbid too much.
    """
    vocabulary = scope.guide.vocabulary
    are_guesses = len(reading.rules) < 2
    candidates = list(reading.rules)
    if are_guesses and not reading.unknown:
        candidates += _guesses(sentence, reading, scope)
    by_meaning: dict[str, str] = {}
    for rule in map(scope.confined, candidates):
        if rule != TRUE and len(by_meaning) < MOST_OFFERS:
            by_meaning.setdefault(meaning_of(rule, vocabulary), print_rule(rule, vocabulary))
    message = _NAMES_NOTHING
    if reading.unknown:
        message = f"The file does not have {listed([shown(name) for name in reading.unknown], 'or')}."
    problem = Problem(message, readings=tuple(by_meaning.values()), are_guesses=are_guesses)
    return with_offers(problem, vocabulary)


def _guesses(sentence: str, reading: Reading, scope: Scope) -> list[Formula]:
    """Codes are surer than words, so the plain rules over the sentence's codes come first."""
    vocabulary = scope.guide.vocabulary
    subject = Is(*scope.option)
    codes = scope.guide.codes
    choices = dict.fromkeys(codes[token] for token in tokens_of(sentence) if token in codes)
    others = [Is(*choice) for choice in choices if choice != scope.option]
    from_words = [parse_rule(text, vocabulary) for text in offers_for(sentence, vocabulary, subject)]
    guesses = [guess for guess in from_words if subject.variable in variables_of(guess)]
    if not others:
        return [*guesses, Not(subject)] if reading.relation == "excludes" else guesses
    other = any_of(others)
    likeliest: dict[str, Formula] = {
        "comes only with": Iff(subject, other),
        "requires": Implies(subject, other),
        "includes": Implies(subject, other),
        "is included with": Implies(other, subject),
        "is required with": Implies(other, subject),
    }
    return [likeliest.get(reading.relation, Not(And((subject, other)))), *guesses]
