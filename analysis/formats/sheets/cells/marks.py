"""Ticks, crosses and the words that stand for them.

A *sign* is a cell's text in one fixed spelling: the cells `X` and `x` have the sign `x`, and a blank has the
empty sign. A `Mark` is what a sign says, such as yes or no. Each known sign has a *usual* meaning, which a
sheet's legend can override. A *cross* is an `x` or its like, which can mean yes or no. The symbol `✗` is not
counted as a cross, since it plainly says no.
"""

import unicodedata
from collections.abc import Mapping
from enum import Enum, auto
from types import MappingProxyType

from analysis.numerals import read_number


class Mark(Enum):
    """What a cell says about an option, or about a pair of values."""

    YES = auto()
    #: The option can be chosen.
    OPTIONAL = auto()
    #: The option is there unless something else is chosen, at no charge.
    STANDARD = auto()
    NO = auto()


#: What some signs mean in one sheet, as opposed to their usual meaning. A blank is the empty sign.
Legend = Mapping[str, Mark]

TICKS = frozenset([*"✓✔✅☑🗸🗹√", "y", "yes", "true", "ja", "oui", "wahr", "vrai"])
#: These say yes as plainly as a tick does. Unlike `TICKS`, they are never a yes/no variable's own value, and
#: do not turn a cross in its column into a no.
APPROVALS = frozenset([*"j🟢⭕", "ok", "allowed", "possible", "compatible"])
#: Alone, a cross says yes. Beside a tick it says no.
CROSSES = frozenset("x×✕✖⨯╳☒хχ")
DOTS = frozenset("●•⚫")
#: Beside one of these, a dot says "standard".
RINGS = frozenset("○◯〇⚪")
#: People who write one of these for yes leave the cell blank for no. Those who write “yes” also write “no”.
YES_SYMBOLS = CROSSES | DOTS | {tick for tick in TICKS if not tick.isalpha()}
NO_SYMBOLS = frozenset("✗✘❌❎☐🔴🚫⛔")
DASHES = frozenset(["-", "--", "---", "–", "—", "−"])
NOES = frozenset([*NO_SYMBOLS, "n", "no", "false", "nein", "non", "falsch", "faux"])
_OPTIONAL = [*RINGS, "□", "o", "a", "opt", "option", "optional", "available"]
_STANDARD = ["■", "s", "std", "standard", "included", "incl", "inc", "no charge", "no cost", "n/c", "free"]
_UNAVAILABLE = ["", "0", "n/a", "na", "n.a", "not available", "unavailable", "not possible", "not allowed"]
_USUAL_MEANINGS = {
    **dict.fromkeys([*TICKS, *APPROVALS, *CROSSES, *DOTS, "1", "+"], Mark.YES),
    **dict.fromkeys(_OPTIONAL, Mark.OPTIONAL),
    **dict.fromkeys([*_STANDARD, "free of charge", "inclusive", "inkl", "serie"], Mark.STANDARD),
    **dict.fromkeys([*NOES, *DASHES, *_UNAVAILABLE, "forbidden", "incompatible"], Mark.NO),
}
_LONGEST_SIGN = 40
#: A table that deletes the invisible characters which choose between the text and the emoji form of a symbol.
_EMOJI_STYLES = dict.fromkeys([0xFE0E, 0xFE0F])


def sign_of(cell: str) -> str:
    """A cell as a sign: `X` is `x`, `Std.` is `std` and `1.0` is `1`."""
    sign = unicodedata.normalize("NFKC", cell[:_LONGEST_SIGN]).translate(_EMOJI_STYLES).casefold()
    if sign in ("0.0", "0,0", "1.0", "1,0"):
        return sign[0]
    return sign.removesuffix(".") or sign


def read_mark(cell: str, legend: Legend = MappingProxyType({})) -> Mark | None:
    """What a cell says, or `None` if it is no mark. A price says that something can be chosen."""
    sign = sign_of(cell)
    mark = legend.get(sign) or _USUAL_MEANINGS.get(sign)
    if mark is None and read_number(cell):
        return Mark.OPTIONAL
    return mark


def is_usual_mark(cell: str) -> bool:
    """Whether a cell is a mark that needs no legend. A blank is one, and a price is not."""
    return sign_of(cell) in _USUAL_MEANINGS
