"""The fixed phrases of sentences: all the ways to say "requires", "at most", "if" and so on.

What each phrase means is up to the grammar, in `analysis.sentences`.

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
#: Every word of any phrase. Each call of `phrase` adds to it.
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
_MUST_BE = "|".join(f"{verb}_be" for verb in _MUST.split("|"))
_NEVER_BE = "|".join(f"{verb}_be" for verb in _NEVER.split("|"))
_BE = f"is|are|{_MUST_BE}"
_NOT_BE = f"is_not|are_not|is_never|are_never|{_NEVER_BE}"
#: "May not be ordered" is a ban, but "may not be available" is only a warning.
_SURELY_NOT_BE = _NOT_BE.replace("|may_not_be", "")
#: An order guide leaves out the "is": "Not available with …".
_IS = "is|are?"
_ORDERED = "chosen|selected|picked|ordered|taken|specified"
_FITTED = "fitted|installed|present|used"
_CHOSEN = f"{_ORDERED}|{_FITTED}|included"
_NEEDED = "required|mandatory|needed|compulsory|necessary|obligatory"
_OFFERED = "allowed|available|possible|permitted|offered|supported|valid|sold|orderable"
_BANNED = "forbidden|excluded|prohibited|unavailable|impossible|ruled_out|n_/_a"
_DELETED = "deleted|removed"
_ALONG_WITH = "with|w_/|together_with|in_combination_with|in_conjunction_with|in_connection_with"
_WITH = f"{_ALONG_WITH}|for|on|in"
_WITHOUT = "without|w_/_o"
_HAVE = "have|come_with|include|use|take|get"
_CHOOSE = "choose|pick|select|order|take|add|specify"
_YOU = "you|we|customers|the_customer|a_customer"
_MODELS = "model|models|version|versions|variant|variants|car|cars|vehicle|vehicles|van|vans|truck|trucks"
_PRODUCTS = f"{_MODELS}|product|products|configuration|configurations|order|orders|unit|units"

# Small words and punctuation.
THE = phrase("the")
A = phrase("a|an|any")
NO = phrase(f"no|{_WITHOUT}", "there is|are no")
NOT = phrase("not|!")
AND = phrase(",? and")
OR = phrase(",? or|and_/_or")
NOR = phrase(",? nor")
COMMA = phrase(",")
SEMICOLON = phrase(";")
SLASH = phrase("/")
OPEN = phrase("(")
CLOSE = phrase(")")
BOTH = phrase("both")
EITHER = phrase("either")
NEITHER = phrase("neither")

# Between the sentences of one text.
FULL_STOP = phrase(".|;|!")
AND_ALSO = phrase(",? and|but", ",")
AFTER_HEADING = phrase(":|-|.")
IT = phrase("it|this|this_option")
#: A rule holds until it is changed, so these add nothing to it.
FOR_NOW = phrase(",? at_this_time|at_the_moment|at_present|for_now|until_further_notice|any_more|anymore")

# Words around a name: "Luxury models", "cars with a sunroof", "all trims except Base".
MODELS = phrase(_MODELS)
OPTION = phrase("option|package|feature")
PRODUCTS = phrase(f"a|an|all|any|every? {_PRODUCTS} equipped|fitted|ordered?")
EVERY = phrase("all|every|each|any")
TOTALITIES = ("all", "every", "each")
ALL_MODELS = phrase(f"all|every|any {_MODELS}", "all|anything|everything")
EXCEPT = phrase("but|except|except_for|except_on|other_than|apart_from")
#: Around a section's name: "any of the Extras", "all Extras", "the Comfort options".
ANY_OF_SECTION = phrase("a|an|any", "any of the?", "an|any option from|in|of the?")
ALL_OF_SECTION = phrase("every|each", "all the?", "all|each of the?")
OPTIONS = phrase("option|options")
AS_VARIABLE = phrase("on|for|as")

# Statements about a variable: "Motor is one of Speed, Active".
IS = phrase(f"{_BE} always|also?", f"{_MUST} always|also be", "=", "equals", "can|may only be", "is set to")
IS_NOT = phrase(
    _NOT_BE, "!=", "does|must not equal", f"{_BE} different_from|other_than|anything_but|anything_except"
)
CAN_BE = phrase("can|may be")
ONE_OF = phrase("one_of|either|in|equal_to?")
NONE_OF = phrase("none of")
IN = phrase("in")
SAME_AS = phrase("the_same_as|equal_to|identical_to")
MATCHES = phrase("always? matches|match", f"{_MUST} always? match")
DIFFERS_FROM = phrase(f"{_NEVER}|does_not|do_not match", "differs|differ from", f"{_MUST} differ from")
MATCH = phrase("always? match", f"{_MUST} always? match", f"{_BE} always? the_same|identical")
DIFFER = phrase(f"{_MUST} differ|be_different", f"{_NEVER} match", f"{_NOT_BE} the_same|identical")
SET_OPEN = phrase("{|(|[")
SET_CLOSE = phrase("}|)|]")
ANY = phrase("any|*")
COMBINATION = phrase("the? combination of")

# Statements about things: "a rack is not allowed".
IS_CHOSEN = phrase(f"is|are always|also|both? {_ORDERED}|{_FITTED}|true|yes|on|enabled")
IS_DEMANDED = phrase(
    f"{_BE} always|also? {_NEEDED}|included",
    f"{_MUST} always|also? be {_CHOSEN}|true|yes|on|enabled",
    f"{_MUST_BE} always|also {_CHOSEN}|true|yes|on",
)
IS_NOT_CHOSEN = phrase(f"is|are not {_ORDERED}|{_FITTED}|true|on|enabled", f"{_BE} false|off|absent|disabled")
#: After "if", this says that a thing is not there. As a claim, it may only say that the thing costs extra.
IS_NOT_INCLUDED = phrase("is|are not included")
IS_BANNED = phrase(
    f"{_SURELY_NOT_BE} {_OFFERED}", f"is|are {_BANNED}", f"{_NEVER} be {_CHOSEN}", f"is|are never {_CHOSEN}"
)
THERE_IS = phrase(
    "there is|are always?",
    f"there {_MUST} also? be",
    f"the|a {_PRODUCTS} has",
    f"{_YOU} also? {_CHOOSE}|have|want|go_for|opt_for",
    "the_customer|a_customer chooses|picks|selects|orders|takes|wants",
)
YOU_MUST_HAVE = phrase(
    f"{_YOU} also? need|require|get",
    f"{_YOU} will also? need|get",
    f"{_YOU} also? must|have_to|need_to also? {_CHOOSE}|have|get",
    f"also? {_CHOOSE}",
)
YOU_NEED = phrase(f"{_YOU} will? also? need|require", f"{_YOU} must|have_to|need_to {_CHOOSE}|have")
THERE_CAN_BE = phrase("there can|may be", f"{_YOU} can|may {_CHOOSE}|have")
YOU_CANNOT_HAVE = phrase(
    f"{_YOU} can_not|may_not|must_not|can_never {_CHOOSE}|have|get|use|fit",
    f"do_not|never {_CHOOSE}|use|fit",
    f"there {_NEVER} be",
)
YOU_CANNOT_COMBINE = phrase(f"{_YOU} can_not|may_not|must_not combine", "do_not|never combine")
YOU_CAN_ONLY_HAVE = phrase(f"{_YOU} can|may only {_CHOOSE}|have|get")
CAN_BE_CHOSEN = phrase(f"can|may be {_CHOSEN}", f"is|are {_OFFERED}")
TRUE = phrase("anything goes")
FALSE = phrase("something impossible holds")
NOT_SO = phrase("it is not so that")

# Comparisons and sums: "the total weight is at most 20 kg".
RELATIONS = {
    "<=": phrase(
        "<=",
        "at most",
        "no|not more|greater|higher|larger than",
        "up to",
        "a maximum of",
        "maximum|max|max_.",
        "less than or equal to",
    ),
    ">=": phrase(
        ">=",
        "at least",
        "no|not less|fewer|lower|smaller than",
        "a minimum of",
        "minimum|min|min_.",
        "greater|more than or equal to",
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
#: The word that opens a range, and the one between its two ends.
RANGES = ((BETWEEN, AND), (FROM, TO))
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
ONLY_ONE = phrase("only one")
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
FOR = phrase(_WITH, f"in_order? to {_CHOOSE}|have|get", "if|when ordering|choosing|selecting")
IF_ORDERED_WITH = phrase(f",? if|when {_ORDERED}|combined|equipped|fitted {_ALONG_WITH}|on")
IF_ORDERED_WITHOUT = phrase(
    f",? if|when {_ORDERED} {_WITHOUT}",
    f",? unless|except_when|if_not|when_not {_ORDERED}|combined|equipped|fitted {_ALONG_WITH}|on",
    f",? except {_WITH}",
)
THEN = phrase(",? then", ",|:|->")
ELSE = phrase(",|;? else|otherwise ,?")
UNLESS = phrase(",? unless|except_when|except_if")
IF_AFTER = phrase(",? if|when|whenever")

# Prepositions: "a sunroof with Base", "… on Base".
WITH = phrase(_WITH)
ALONG_WITH = phrase(_ALONG_WITH)
WITH_OR_IN = phrase(f"{_ALONG_WITH}|in")
ON = phrase("on|in|for")
WITHOUT = phrase(_WITHOUT)
PLUS_THING = phrase(f"{_ALONG_WITH}|on|in|plus|+|combined_with")
IS_ORDERED_WITH = phrase(f"is|are {_ORDERED}|combined {_ALONG_WITH}|on")
TOGETHER = phrase("together|at_the_same_time")
TO_HAVE = phrase("for|on", f"in_order? to {_CHOOSE}|have|get")

# Verbs, and other words that stand between two conditions: "A requires B".
ARROW = phrase("->")
IFF = phrase("if|when and only if|when", "iff|<->", "exactly|precisely when|if")
ONLY = phrase("only")
ONLY_WITH = phrase(f"only if|when|{_WITH}")
NOT_WITH = phrase(f"not|never {_WITH}")
NOT_WITHOUT = phrase(f"not|never {_WITHOUT}")
IS_ONLY_WITH = phrase(
    f"{_IS} only {_OFFERED}|compatible if|when|{_WITH}|when_ordered_with",
    f"{_IS} {_OFFERED}|compatible only if|when|{_WITH}|when_ordered_with",
    f"can|may only be {_CHOSEN}|combined if|when|{_WITH}",
    f"can|may be {_CHOSEN}|combined only if|when|{_WITH}",
    f"only comes|come|goes|go|works|work|fits|fit {_WITH}",
    f"comes|come|goes|go|works|work|fits|fit only {_WITH}",
    f"{_IS} exclusive to",
)
IS_NOT_WITHOUT = phrase(
    f"{_SURELY_NOT_BE} {_OFFERED} {_WITHOUT}|unless",
    f"{_NOT_BE} {_ORDERED}|{_FITTED}|sold {_WITHOUT}|unless",
    f"{_NEVER_BE}|is_never|are_never included {_WITHOUT}|unless",
    f"not {_OFFERED} {_WITHOUT}",
    f"{_IS} {_BANNED} {_WITHOUT}|unless",
)
#: This forbids nothing by itself. It needs an "only" at the end, or an "all but".
IS_AVAILABLE_WITH = phrase(
    f"{_IS} {_OFFERED}|compatible {_WITH}", f"can|may be {_ORDERED}|{_FITTED}|combined {_WITH}"
)
ONLY_APPLIES = phrase(
    f"only applies|apply if|when|to|{_WITH}",
    f"applies|apply only if|when|to|{_WITH}",
    f"{_IS} only applicable|relevant if|when|to|{_WITH}",
)
CAN_HAVE = phrase(f"can|may {_HAVE}", "allows|allow|supports|support|offers|offer")
CAN_ONLY_HAVE = phrase(
    "can|may only have|use|take|get", "only supports|support|allows|allow", f"{_IS} limited|restricted to"
)
IS_FOR = phrase("is|are for?")
#: These verbs are singular or say "together", so a subject such as "A and B" means both at once.
REQUIRES = phrase("always|also? requires|needs|depends_on", "together require|need")
INCLUDES = phrase("always|also? includes|contains|adds")
HAS = phrase("always|also? has|implies|means|forces")
#: After these, a subject such as "A and B" may also mean each of them.
REQUIRE = phrase("always|also? require|need|depend_on")
INCLUDE = phrase("always|also? include|contain")
HAVE = phrase(
    "always|also? have|imply|mean",
    f"{_MUST} always|also? {_HAVE}",
    f"{_MUST} always|also? be combined|{_ORDERED}|equipped {_ALONG_WITH}",
    "is|are always? equipped with",
)
#: Either side may be the one that brings the other: a pack comes with seats, and seats come with a pack.
COMES_WITH = phrase(
    "always|also? comes|come standard|as_standard? with",
    f"is|are always? combined|{_ORDERED}|{_FITTED}|delivered|supplied with",
    f"{_MUST_BE} {_FITTED} with",
)
IS_REQUIRED_FOR = phrase(
    f"{_IS} always|also? {_NEEDED} {_WITH}|by|when_ordering|to_order",
    f"{_MUST_BE} {_ORDERED}|{_FITTED} for|on",
    "is|are a? prerequisite|prerequisites for|of",
    "is|are implied|forced by",
)
IS_INCLUDED_WITH = phrase(
    f"{_IS} always|also|already? included|standard|standard_equipment {_WITH}",
    f"{_MUST_BE} included {_WITH}",
    f"{_IS} always|also? part of",
    "comes|come standard|as_standard on|in",
)
IS_INCLUDED_ONLY_WITH = phrase(
    f"{_IS} included|standard {_WITH}? and only available {_WITH}",
    f"{_IS} included|standard {_WITH}? and available only {_WITH}",
    f"{_IS} only available and included {_WITH}",
)
EXCLUDES = phrase(
    "also? excludes|exclude|forbids|forbid|prohibits|prohibit|rules_out|rule_out",
    "conflicts|conflict with",
    "also? deletes|delete|removes|remove|disables|disable",
    f"{_SURELY_NOT_BE} {_OFFERED}|compatible|combinable {_WITH}",
    f"{_IS} no_longer|currently_not|not_currently {_OFFERED} {_WITH}",
    f"also? not {_OFFERED}|compatible|combinable {_WITH}",
    f"{_NEVER} be combined|{_CHOSEN} {_WITH}",
    f"{_IS} incompatible|{_BANNED}|{_DELETED} {_WITH}",
    f"{_IS} excluded|ruled_out|{_DELETED} by",
    f"{_NEVER} have|use|take|get|{_CHOOSE}",
    "must_not|should_not|shall_not|will_not|can_not|must_never|can_never come_with|include",
    f"{_IS} not eligible for",
    "never has|have|comes_with|come_with|goes_with|go_with",
    f"does|do|will not go|work|fit {_ALONG_WITH}|on|in",
    "does|do not allow|support",
)
#: These two have nothing after them.
IS_NOT_AVAILABLE = phrase(
    f"{_IS} currently? not|no_longer|not_currently {_OFFERED} to_order?",
    f"{_IS} currently? {_BANNED}|{_DELETED}|discontinued",
    f"{_NEVER}|can_no_longer be {_ORDERED}|{_FITTED}",
)
IS_INCLUDED = phrase(f"{_IS} always|also? included|{_NEEDED}", f"{_MUST_BE} {_ORDERED}")
NOT_TOGETHER = phrase(
    f"{_NEVER} be combined",
    f"{_NEVER} both be {_CHOSEN}",
    f"{_SURELY_NOT_BE} {_OFFERED}|{_CHOSEN} together|at_the_same_time",
    "do_not|never|can_not go|come|work together",
    "are incompatible|not_compatible",
)
NOT_ALL_TOGETHER = phrase(f"can_not|may_not|must_not all be combined|{_ORDERED} together?")
EXCLUDE_EACH_OTHER = phrase("are mutually exclusive", "exclude each other", "exclude one another")
ONLY_TOGETHER = phrase(
    "require|need each_other|one_another",
    "always|only come|go together",
    f"are only {_OFFERED} together",
    f"can_only_be|must_be {_ORDERED} together",
)

#: The signs that can stand before a number, with the unit that each one means.
CURRENCIES = {"€": "eur", "$": "usd", "£": "gbp", "¥": "jpy"}
