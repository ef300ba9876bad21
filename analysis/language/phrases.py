"""The fixed phrases of sentences: all the ways to say "requires", "at most", "if" and so on.

What each phrase means is up to the grammar, in `analysis.sentences`. The phrases are here because the app's
own English must know them too: it puts a name in quotes if it could be mistaken for one.

A pattern is a row of slots with spaces between them. In a slot, `a|b` is either word, `a_b` is two words as
one such choice, and a `?` at the end lets the whole slot be left out. So `is|are always? ruled_out` matches
"is ruled out" and "are always ruled out". Words are spelled as `Word.key` has them: "cannot" is `can_not`.
"""

from itertools import product
from typing import TypeAlias

from analysis.language.formulas import Bound

#: The wordings of a phrase as a trie: each word leads to the words that can follow it.
Phrase: TypeAlias = "dict[str, Phrase]"
#: A node of the trie has this key if a wording can end there.
COMPLETE = ""
#: Every word of any phrase. Each call of `phrase` adds to it. `quoting` puts a name of several words in
#: quotes if it has one of these, so a new word here can change the app's English.
WORDS: set[str] = set()


def phrase(*patterns: str) -> Phrase:
    """Builds the trie of every wording of these patterns, and adds their words to `WORDS`."""
    root: Phrase = {}
    for pattern in patterns:
        for words in _wordings(pattern):
            WORDS.update(words)
            node = root
            for word in words:
                node = node.setdefault(word, {})
            node[COMPLETE] = {}
    return root


def _wordings(pattern: str) -> list[list[str]]:
    slots = []
    for slot in pattern.split():
        choices = slot.removesuffix("?").replace("_", " ").split("|")
        if slot.endswith("?"):
            choices.append("")
        slots.append(choices)
    return [" ".join(chosen).split() for chosen in product(*slots)]


# Slots that several patterns share.
_MUST = "must|should|shall|will|has_to|have_to|needs_to|need_to"
_NEVER = "must_not|should_not|shall_not|will_not|can_not|may_not|must_never|can_never|may_never"
_BE = "is|are|" + "|".join(f"{verb}_be" for verb in _MUST.split("|"))
_NOT_BE = "is_not|are_not|is_never|are_never|" + "|".join(f"{verb}_be" for verb in _NEVER.split("|"))
_CHOSEN = "chosen|selected|picked|ordered|included|fitted|installed|present|used|taken"
_NEEDED = "required|mandatory|needed|compulsory|necessary"
_OFFERED = "allowed|available|possible|permitted|offered|supported|valid|sold"
_BANNED = "forbidden|excluded|prohibited|unavailable|impossible|ruled_out"
_WITH = "with|for|on|in|together_with|in_combination_with"
_HAVE = "have|come_with|include|use|take|get"

# Small words and punctuation.
THE = phrase("the")
A = phrase("a|an|any")
NO = phrase("no|without")
NOT = phrase("not|!")
AND = phrase(",? and")
OR = phrase(",? or")
NOR = phrase(",? nor")
COMMA = phrase(",")
SEMICOLON = phrase(";")
OPEN = phrase("(")
CLOSE = phrase(")")
BOTH = phrase("both")
EITHER = phrase("either")
NEITHER = phrase("neither")
END = phrase(".|;|!?")

# Statements about a variable: "Motor is one of Speed, Active".
IS = phrase(f"{_BE} always|also?", f"{_MUST} always|also be", "=", "equals", "can|may only be", "is set to")
IS_NOT = phrase(
    _NOT_BE, "!=", "does|must not equal", f"{_BE} different_from|other_than|anything_but|anything_except"
)
CAN_BE = phrase("can|may be")
ONE_OF = phrase("one_of|either|in|equal_to?")
NONE_OF = phrase("none of")
IN = phrase("in")
SAME_AS = phrase("the_same_as|equal_to")
SET_OPEN = phrase("{|(|[")
SET_CLOSE = phrase("}|)|]")
ANY = phrase("any|*")
COMBINATION = phrase("the? combination of")

# Statements about things: "a rack is not allowed".
IS_CHOSEN = phrase(f"{_BE} always|also? {_CHOSEN}|{_NEEDED}|true|yes|on", f"{_MUST} always|also be {_CHOSEN}")
IS_NOT_CHOSEN = phrase(f"is|are not {_CHOSEN}|true|on", f"{_BE} false|off|absent")
IS_BANNED = phrase(
    f"{_NOT_BE} {_OFFERED}", f"is|are {_BANNED}", f"{_NEVER} be {_CHOSEN}", f"is|are never {_CHOSEN}"
)
CAN_BE_CHOSEN = phrase(f"can|may be {_CHOSEN}", f"is|are {_OFFERED}")
TRUE = phrase("anything goes")
FALSE = phrase("something impossible holds")
NOT_SO = phrase("it is not so that")

# Comparisons and sums: "the total weight is at most 20 kg".
RELATIONS = {
    "<=": phrase(
        "<=",
        "at most",
        "no more|greater|higher|larger than",
        "up to",
        "a maximum of",
        "less than or equal to",
    ),
    ">=": phrase(
        ">=", "at least", "no less|fewer|lower|smaller than", "a minimum of", "greater|more than or equal to"
    ),
    "<": phrase("<", "less|fewer|lower|smaller than", "under|below"),
    ">": phrase(">", "more|greater|higher|larger|bigger than", "over|above"),
    "=": phrase("exactly", "equal to", "the same as"),
}
AFTER_A_NUMBER = {
    ">=": phrase("or more|greater|higher|larger|bigger|above|over", "and up|above|over"),
    "<=": phrase("or less|fewer|lower|smaller|below|under", "and below|under", "at most"),
}
EXCEEDS = phrase("exceeds|exceed")
DOES_NOT_EXCEED = phrase(f"{_NEVER}|does_not|do_not|never exceed|exceeds")
BETWEEN = phrase("between")
FROM = phrase("from|in?")
TO = phrase("to|..")
TOTAL = phrase("total|sum_of|total_of|overall|sum_of_the|sum_of_all")
OF = phrase("of")
NUMBER_OF = phrase("number of")
PLUS = phrase("+|plus")
MINUS = phrase("-|minus")
TIMES = phrase("*|times")
TWICE = phrase("twice")

# Counts: "at most one of A, B and C".
BOUNDS: dict[Bound, Phrase] = {
    "atmost": phrase("at most", "no|not more than", "up to"),
    "atleast": phrase("at least"),
    "exactly": phrase("exactly"),
}
OF_THESE = phrase("of these|the_following holds|hold? :?")
ALL_OF = phrase("all of")
ONLY_ONE_OF = phrase("only one of")
_NUMBER_WORDS = "zero one two three four five six seven eight nine ten".split()
SMALL_NUMBERS = {word: number for number, word in enumerate(_NUMBER_WORDS)}
WORDS.update(SMALL_NUMBERS)

# The frame of a sentence: "if A, then B, otherwise C".
ALWAYS = phrase("in every configuration ,?", "always")
NEVER = phrase(
    "it never happens that",
    "never",
    "it is impossible|not_possible|not_allowed|forbidden that|to_have|to_choose|to_combine",
)
IF = phrase("if|when|whenever|where|as_soon_as")
FOR = phrase("for|with")
THEN = phrase(",? then", ",|:|->")
ELSE = phrase(",|;? else|otherwise ,?")
UNLESS = phrase(",? unless|except_when|except_if")
IF_AFTER = phrase(",? if|when|whenever")

# Verbs, and other words that stand between two conditions: "A requires B".
IFF = phrase("if|when and only if|when", "iff|<->", "exactly|precisely when|if")
ONLY = phrase("only")
ONLY_WITH = phrase(f"only if|when|{_WITH}")
IS_ONLY_WITH = phrase(
    f"is|are only {_OFFERED}|compatible if|when|{_WITH}",
    f"is|are {_OFFERED}|compatible only if|when|{_WITH}",
    f"can|may only be {_CHOSEN}|combined if|when|{_WITH}",
    f"can|may be {_CHOSEN}|combined only if|when|{_WITH}",
    f"only comes|come|goes|go|works|work|fits|fit {_WITH}",
    f"comes|come|goes|go|works|work|fits|fit only {_WITH}",
    f"{_NOT_BE} {_OFFERED}|{_CHOSEN} without|unless",
    f"is|are {_BANNED} without|unless",
)
CAN_HAVE = phrase(f"can|may {_HAVE}", f"can|may be combined|{_CHOSEN} with", "allows|allow|supports|support")
#: These verbs are singular or say "together", so a subject such as "A and B" means both at once.
REQUIRES = phrase(
    "always|also? requires|needs|implies|means|includes|has|forces|comes_with", "->", "together require|need"
)
#: After these, a subject such as "A and B" may also mean each of them.
REQUIRE = phrase(
    "always|also? require|need|imply|include|have|come_with",
    f"{_MUST} always? {_HAVE}",
    f"{_BE} combined|{_CHOSEN} with",
)
IS_REQUIRED_FOR = phrase(f"is|are always? {_NEEDED} for|with|by|on")
EXCLUDES = phrase(
    "excludes|exclude|forbids|forbid|prohibits|prohibit|rules_out|rule_out|conflicts_with|conflict_with",
    f"{_NOT_BE} {_OFFERED}|compatible|combinable {_WITH}",
    f"{_NEVER} be combined|{_CHOSEN} {_WITH}",
    f"is|are incompatible|{_BANNED} {_WITH}",
    f"{_NEVER} {_HAVE}",
    "never has|have|comes_with|come_with|goes_with|go_with",
    "does|do not go|work|come|fit with",
    "does|do not allow|support",
    "not|never with",
)
WITH = phrase(_WITH)
WITHOUT = phrase("without")
NOT_TOGETHER = phrase(
    f"{_NEVER} be combined",
    f"{_NEVER} both be {_CHOSEN}",
    f"{_NOT_BE} {_OFFERED}|{_CHOSEN} together|at_the_same_time",
    "do_not|never|can_not go|come|work together",
    "are incompatible|not_compatible",
)
EXCLUDE_EACH_OTHER = phrase("are mutually exclusive", "exclude each other")

#: The signs that can stand before a number, with the unit that each one means.
CURRENCIES = {"€": "eur", "$": "usd", "£": "gbp", "¥": "jpy"}
