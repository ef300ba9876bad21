"""The fixed phrases of sentences.

In a pattern, `a|b` is either word, `a_b` is two words in such a choice, and `?` ends a part that may be left
out.
"""

from itertools import product
from typing import TypeAlias

Tree: TypeAlias = "dict[str, Tree]"
#: Every word of any phrase.
WORDS: set[str] = set()


def phrase(*patterns: str) -> Tree:
    """A tree of words, in which the key "" marks an end."""
    tree: Tree = {}
    for pattern in patterns:
        slots = [slot.removesuffix("?").split("|") + [""] * slot.endswith("?") for slot in pattern.split()]
        for choice in product(*slots):
            node = tree
            for word in (*" ".join(choice).replace("_", " ").split(), ""):
                node = node.setdefault(word, {})
                WORDS.add(word)
    return tree


_MUST = "must|should|shall|will|has_to|have_to|needs_to|need_to"
_NEVER = "must_not|should_not|shall_not|will_not|can_not|may_not|must_never|can_never|may_never"
_BE = f"is|are|{_MUST.replace('|', '_be|')}_be"
_NOT_BE = f"is_not|are_not|is_never|are_never|{_NEVER.replace('|', '_be|')}_be"
_CHOSEN = "chosen|selected|picked|ordered|included|fitted|installed|present|used|taken"
_NEEDED = "required|mandatory|needed|compulsory|necessary"
_OFFERED = "allowed|available|possible|permitted|offered|supported|valid|sold"
_BANNED = "forbidden|excluded|prohibited|unavailable|impossible|ruled_out"
_WITH = "with|for|on|in|together_with|in_combination_with"
_HAVE = "have|come_with|include|use|take|get"

THE, A, NO = phrase("the"), phrase("a|an|any"), phrase("no|without")
NOT, AND, OR, NOR = phrase("not|!"), phrase(",? and"), phrase(",? or"), phrase(",? nor")
COMMA, SEMICOLON, OPEN, CLOSE = phrase(","), phrase(";"), phrase("("), phrase(")")
BOTH, EITHER, NEITHER = phrase("both"), phrase("either"), phrase("neither")
END = phrase(".|;|!?")

IS = phrase(f"{_BE} always|also?", f"{_MUST} always|also be", "=", "equals", "can|may only be", "is set to")
IS_NOT = phrase(
    _NOT_BE, "!=", "does|must not equal", f"{_BE} different_from|other_than|anything_but|anything_except"
)
CAN_BE = phrase("can|may be")
ONE_OF, NONE_OF, IN = phrase("one_of|either|in|equal_to?"), phrase("none of"), phrase("in")
SAME_AS = phrase("the_same_as|equal_to")
SET_OPEN, SET_CLOSE, ANY = phrase("{|(|["), phrase("}|)|]"), phrase("any|*")
COMBINATION = phrase("the? combination of")

IS_CHOSEN = phrase(f"{_BE} always|also? {_CHOSEN}|{_NEEDED}|true|yes|on", f"{_MUST} always|also be {_CHOSEN}")
IS_NOT_CHOSEN = phrase(f"is|are not {_CHOSEN}|true|on", f"{_BE} false|off|absent")
IS_BANNED = phrase(
    f"{_NOT_BE} {_OFFERED}", f"is|are {_BANNED}", f"{_NEVER} be {_CHOSEN}", f"is|are never {_CHOSEN}"
)
CAN_BE_CHOSEN = phrase(f"can|may be {_CHOSEN}", f"is|are {_OFFERED}")
TRUE, FALSE, NOT_SO = (
    phrase("anything goes"),
    phrase("something impossible holds"),
    phrase("it is not so that"),
)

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
EXCEEDS, DOES_NOT_EXCEED = phrase("exceeds|exceed"), phrase(f"{_NEVER}|does_not|do_not|never exceed|exceeds")
BETWEEN, FROM, TO = phrase("between"), phrase("from|in?"), phrase("to|..")
TOTAL, OF, NUMBER_OF = (
    phrase("total|sum_of|total_of|overall|sum_of_the|sum_of_all"),
    phrase("of"),
    phrase("number of"),
)
PLUS, MINUS, TIMES, TWICE = phrase("+|plus"), phrase("-|minus"), phrase("*|times"), phrase("twice")

BOUNDS = {
    "atmost": phrase("at most", "no|not more than", "up to"),
    "atleast": phrase("at least"),
    "exactly": phrase("exactly"),
}
OF_THESE, ALL_OF, ONLY_ONE_OF = (
    phrase("of these|the_following holds|hold? :?"),
    phrase("all of"),
    phrase("only one of"),
)
SMALL_NUMBERS = {
    word: at
    for at, word in enumerate(
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
    )
}
WORDS.update(SMALL_NUMBERS)

ALWAYS = phrase("in every configuration ,?", "always")
NEVER = phrase(
    "it never happens that",
    "never",
    "it is impossible|not_possible|not_allowed|forbidden that|to_have|to_choose|to_combine",
)
IF, FOR = phrase("if|when|whenever|where|as_soon_as"), phrase("for|with")
THEN, ELSE, UNLESS = (
    phrase(",? then", ",|:|->"),
    phrase(",|;? else|otherwise ,?"),
    phrase(",? unless|except_when|except_if"),
)
IF_AFTER = phrase(",? if|when|whenever")
IFF = phrase("if|when and only if|when", "iff|<->", "exactly|precisely when|if")
ONLY, ONLY_WITH = phrase("only"), phrase(f"only if|when|{_WITH}")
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
#: After one thing, or after several that are meant together.
REQUIRES = phrase(
    "always|also? requires|needs|implies|means|includes|has|forces|comes_with", "->", "together require|need"
)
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
WITH, WITHOUT = phrase(_WITH), phrase("without")
NOT_TOGETHER = phrase(
    f"{_NEVER} be combined",
    f"{_NEVER} both be {_CHOSEN}",
    f"{_NOT_BE} {_OFFERED}|{_CHOSEN} together|at_the_same_time",
    "do_not|never|can_not go|come|work together",
    "are incompatible|not_compatible",
)
EXCLUDE_EACH_OTHER = phrase("are mutually exclusive", "exclude each other")

CURRENCIES = {"€": "eur", "$": "usd", "£": "gbp", "¥": "jpy"}
