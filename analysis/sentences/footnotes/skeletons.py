"""Reads a skeleton such as "not available on M or with T" by the grammar, once its idioms are rewritten."""

import re
from functools import lru_cache
from itertools import count, product
from string import ascii_lowercase

from analysis.errors import InputError
from analysis.language.formulas import Formula, Is, atoms_of
from analysis.sentences.grammar import sentence
from analysis.sentences.parsing import MOST_STEPS, Parser, TooManyReadingsError
from analysis.sentences.texts import cheapest_readings
from analysis.vocabulary import Variable, Vocabulary

#: No English word has these letters.
_PREFIX = "zq"
#: The yes/no variables that stand for a skeleton's mentions, in their order, and for its subject.
PLACEHOLDERS = [f"{_PREFIX}{first}{second}z" for first, second in product("abc", ascii_lowercase)]
ROW = f"{_PREFIX}rowz"
_VOCABULARY = Vocabulary(Variable(name) for name in (ROW, *PLACEHOLDERS))
_SKELETONS_KEPT = 2000

_ONE = r"(?:(?:the|an?|any) )?[TM]\d+"
_LIST = rf"{_ONE}(?: (?:, or|, and|or|and|,|/) {_ONE})*"
_ANY_OF = rf"{_ONE}(?: (?:,|/) {_ONE})*(?: (?:, )?or {_ONE})+"
#: After these verbs, each thing of a list counts by itself.
_OF_EACH = r"(?:not available|not compatible|incompatible|included|required|deleted)"
_VERB = rf"(?:(?:{_OF_EACH}|included and only available) with|requires|includes)"
_ORDERED = r"(?:is|are) (?:ordered|selected|chosen|specified)"

#: Each pattern with what the grammar reads in its place. They are applied in this order.
_IDIOMS = [
    (r"^(?:note : |new ! )|(?: [.!])+$", ""),
    (r"\bany other\b", "any"),
    (r"\bone of (?:the following :|these :) ([TM]\d+(?: , [TM]\d+)*) (?:, or|or|,) ", r"\1 or "),
    (r"^(?:also )?replaces\b", "deletes"),
    (r"\b(?:is )?replaced (?:by|with)\b", "deleted by"),
    (r"^(?:is )?replaced (when|if)\b", r"deleted \1"),
    (
        r"^(included|required|standard) (?:on|with) , and only available (on|with) ,",
        r"\1 and only available \2",
    ),
    (r"^required (?:with )?and only available\b", "included and only available"),
    (r"^included only with\b", "included and only available with"),
    (
        r"^(?:must (?:also )?(?:order|specify)|requires (?:the )?(?:purchase|addition|selection) of)\b",
        "requires",
    ),
    (rf"^({_LIST}) (?:(?:is|are) )?(?:also )?required$", r"requires \1"),
    (rf"^((?:if|when) .+ ,) ({_LIST}) (?:is|are) (?:also )?required$", r"\1 requires \2"),
    (r"^(M\d+) (?:also )?(require|include)s?\b", r"on \1 , \2s"),
    (
        rf"^(included and only available|only available|available only) when ({_LIST}) {_ORDERED}$",
        r"\1 with \2",
    ),
    (rf"^({_OF_EACH}) (?:when|if) ({_ONE}|{_ANY_OF}) {_ORDERED}$", r"\1 with \2"),
    # "Not available on A or with B" says two things.
    (rf"^({_OF_EACH}) ((?:with|on) .+?) (?:, )?(?:or|nor) (with|on|when|if)\b", r"\1 \2 . \1 \3"),
    (r"^(included|required) ((?:with|on) .+?) (?:, )?and (on)\b", r"\1 \2 . \1 \3"),
    (r"^(only available (?:with|on) [TM]\d+) (?:, )?or (?:with|on)\b", r"\1 or"),
    (rf"^({_VERB}) ({_LIST} on M\d+) (?:, or|, and|or|and|,) (T\d+ on M\d+)$", r"\1 \2 . \1 \3"),
    # Nobody means that three things are ruled out, or bring the option, only when all are there.
    (rf"^({_OF_EACH} with {_ONE}(?: , {_ONE})+) (?:, )?and ({_ONE})$", r"\1 or \2"),
    (rf"^requires ({_ONE} or {_ONE}) , and ({_ONE}|{_ANY_OF})$", r"requires \1 . requires \2"),
    (rf"^requires ({_ONE}) (?:, )?and either ({_ANY_OF})$", r"requires \1 . requires \2"),
    # If the models are about the last thing alone, the footnote forbids more, and never less.
    (rf"^({_VERB} {_LIST}) on (M\d+)$", r"on \2 , \1"),
]
_REWRITES = [(re.compile(pattern), replacement) for pattern, replacement in _IDIOMS]


@lru_cache(_SKELETONS_KEPT)
def readings_of(skeleton: str) -> tuple[Formula, ...]:
    """The likeliest readings, over the `PLACEHOLDERS` and the `ROW`."""
    numbers = count()
    text = re.sub(r"\b[TM]\b", lambda mention: f"{mention[0]}{next(numbers)}", skeleton)
    if next(numbers) > len(PLACEHOLDERS) or "#" in text or _PREFIX in text:
        return ()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text = re.sub(r"\b[TM](\d+)", lambda mention: PLACEHOLDERS[int(mention[1])], text)
    readings = readings_about(Is(ROW, "yes"), text, _VOCABULARY, MOST_STEPS)
    return tuple(filter(_only_names_things, readings))


def _only_names_things(reading: Formula) -> bool:
    """A placeholder is no real variable, so nothing can be put into "T matches T"."""
    return all(isinstance(atom, Is) for atom in atoms_of(reading))


def readings_about(subject: Formula, text: str, vocabulary: Vocabulary, steps: int) -> tuple[Formula, ...]:
    try:
        return tuple(cheapest_readings(Parser(text, vocabulary, ".", sentence, steps), subject))
    except (InputError, TooManyReadingsError, RecursionError):
        return ()
