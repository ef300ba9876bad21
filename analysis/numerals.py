"""Numbers as people and spreadsheets write them. `read_number` alone decides what is one.

A cell is split into its digits and the text around them, which may hold a sign and a unit. The digits are
then read in two ways: with a decimal sign only, and with signs between the thousands. `1.5` fits only the
first, and `1.234,50` only the second. `1.200` fits both, and is ambiguous unless the decimal sign is known.
"""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from analysis import limits
from analysis.units import is_currency, is_known_unit, same_unit

_LONGEST_CELL = 4 * limits.DIGITS
#: Unicode has a full-width form of each ASCII sign from `!` to `~`, at a fixed distance from it.
_FULL_WIDTH_DISTANCE = 0xFEE0
_FULL_WIDTH = {code + _FULL_WIDTH_DISTANCE: code for code in range(ord("!"), ord("~") + 1)}
_PLAIN_SIGNS = _FULL_WIDTH | str.maketrans("−–‒‐‑￥￡￦٫٬", "-----¥£₩.'")
_PARTS = re.compile(
    r"""(?P<before>[^0-9]*?)
    (?P<digits>
        [0-9](?:[0-9.,'’ ]*[0-9])?(?:[eE][-+][0-9]{2})?
        |(?<![^\W\d])[.,][0-9]+  # As in .5, but the point of Rs.5 belongs to the currency.
    )
    (?:[.,](?:--?|—))?  # No cents, as in 150,-
    (?P<after>[^0-9]*(?:(?<=m)[23]\)?)?)  # The only digit in a unit is that of m2 or m3.
    """,
    re.VERBOSE,
)
#: Most cells are as plain as this, and need none of the steps that the others go through.
_PLAIN = re.compile(r"[0-9]{1,15}(?:(?P<point>\.)[0-9]{1,2})?")
_SIGNS = re.compile(r"[-+()]")
#: The signs that can stand before and after the digits, and whether they make the number negative.
_IS_NEGATIVE = {("", ""): False, ("+", ""): False, ("-", ""): True, ("", "-"): True, ("(", ")"): True}
_GROUPED = re.compile(
    r"""(?:
        [1-9][0-9]{0,2}(?P<gap>[ '’.,])[0-9]{3}(?:(?P=gap)[0-9]{3})*  # As in 1,234,567
        |[1-9][0-9]?(?P<indian>,)(?:[0-9]{2},)+[0-9]{3}  # As in 12,34,567
    )
    (?:(?!(?P=gap)|(?P=indian))(?P<point>[.,])[0-9]+)?  # Decimals, after another sign than the thousands.
    """,
    re.VERBOSE,
)
_DECIMAL = re.compile(r"[0-9]*(?:(?P<point>[.,])[0-9]+)?(?:[eE][-+][0-9]{2})?")
_OTHER_SIGN = {".": ",", ",": "."}
#: Wherever one of these stands before a price, a comma in it counts thousands.
_WITH_THOUSANDS_COMMA = ("$", "US$", "£", "¥")
_WORD = re.compile(r"[^\W\d_]+[23]?")
#: Letters that are typed for a digit by mistake, and words that would multiply the number.
_NO_UNIT = re.compile(r"[oi]+|k|mio|mn|bn|tsd|thousand|million|billion", re.IGNORECASE)


class Numeric(str):
    """The text of a workbook's cell that holds a number. Its point is a decimal one, whatever the country.

    `unit` is the one that the cell's number format shows. The text may end in it, as a percentage does.
    """

    unit = ""

    @classmethod
    def of(cls, text: str, unit: str) -> "Numeric":
        cell = cls(text)
        if unit:
            cell.unit = unit
        return cell

    def __eq__(self, other: object) -> bool:
        """Two cells with the same text differ if their number formats show different units.

        The readers of sheets look at each distinct cell only once, and must not take 2 cm for 2 m.
        """
        if self.unit and isinstance(other, Numeric) and other.unit not in ("", self.unit):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    @property
    def hidden_unit(self) -> str:
        """The unit that only the number format shows. It is empty if the text ends in the unit."""
        return "" if self.endswith(self.unit) else self.unit


class Number(NamedTuple):
    """What a cell was read as."""

    #: Usually one amount. An ambiguous cell such as `1.200` has two: first 1.2, and then 1200.
    readings: tuple[Decimal, ...]
    #: The unit as it was written.
    unit: str = ""
    #: The decimal sign of whoever wrote the cell, if the cell gives that away.
    decimal_sign: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(self.readings) > 1

    @property
    def amount(self) -> Decimal:
        if self.is_ambiguous:
            raise ValueError("This number has two readings. Look at `is_ambiguous` first.")
        return self.readings[0]


def read_number(cell: str, decimal_sign: str = "") -> Number | None:
    """The number in a cell such as `€120`, `1.234,50`, `120 kg` or `($20.00)`, or `None` if it is none.

    `decimal_sign` settles an ambiguous cell, and has no effect on any other.
    """
    if isinstance(cell, Numeric):
        return Number((Decimal(cell.removesuffix(cell.unit)),), cell.unit)
    if plain := _PLAIN.fullmatch(cell):
        return Number((Decimal(cell),), decimal_sign=plain["point"] or "")
    if len(cell) > _LONGEST_CELL:
        return None
    parts = _PARTS.fullmatch(_with_ascii_signs(cell))
    if parts is None:
        return None
    before, digits, after = parts.group("before", "digits", "after")
    signs = (_signs_in(before), _signs_in(after))
    unit = _unit_around(before, after)
    if signs not in _IS_NEGATIVE or unit is None:
        return None
    if "," in digits and before.strip("-+( ") in _WITH_THOUSANDS_COMMA:
        decimal_sign = "."
    number = _read_digits(digits, decimal_sign)
    if number is None:
        return None
    readings = number.readings
    if _IS_NEGATIVE[signs]:
        readings = tuple(_negated(amount) for amount in readings)
    return Number(readings, unit, number.decimal_sign)


def bare_readings(cell: str) -> tuple[Decimal, ...]:
    """The readings of a cell whose text is a number without a unit. Any other cell has none."""
    number = read_number(cell)
    if number is None:
        return ()
    unit_is_hidden = isinstance(cell, Numeric) and cell.hidden_unit
    if number.unit and not unit_is_hidden:
        return ()
    return number.readings


def unambiguously(amount: Decimal) -> str:
    """The amount with a point that cannot be taken to count thousands: 1.5 for 1.500, 1.1250 for 1.125."""
    text = f"{amount:f}"
    if len(bare_readings(text)) < 2:
        return text
    if text.endswith("0"):
        return text.rstrip("0").rstrip(".")
    return f"{text}0"


def decimal_sign_of(numbers: Iterable[Number | None]) -> str:
    """The decimal sign of whoever wrote these numbers, if some give it away and none contradicts them."""
    signs = {number.decimal_sign for number in numbers if number} - {""}
    return signs.pop() if len(signs) == 1 else ""


def _with_ascii_signs(cell: str) -> str:
    """The cell with ASCII digits, signs and spaces. NFKC would do too much: it makes 122 of `12²`."""
    text = " ".join(cell.split())
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(sign, sign)) for sign in text.translate(_PLAIN_SIGNS))


def _signs_in(text: str) -> str:
    return "".join(_SIGNS.findall(text))


def _unit_around(before: str, after: str) -> str | None:
    """The unit in the text around the digits, or `None` if that text is more than a unit.

    Only a currency can stand before the digits. `$5/month` has the unit `$/month`.
    """
    currency = _SIGNS.sub(" ", before).strip()
    unit = _SIGNS.sub(" ", after).strip()
    if currency and not is_currency(currency):
        return None
    if currency and unit.startswith("/"):
        unit = currency + unit
    elif currency and unit and not same_unit(currency, unit):
        return None
    if not unit:
        return currency
    return unit if _is_unit(unit, stands_apart=after.startswith(" ")) else None


def _is_unit(text: str, *, stands_apart: bool) -> bool:
    """Whether the text after a number can be its unit.

    An unknown word counts only if a space parts it from the number, so the letter O in `12O` is not a unit.
    """
    first, slash, per = text.partition("/")
    if slash:
        return bool(_WORD.fullmatch(per)) and _is_unit(first, stands_apart=stands_apart)
    if is_known_unit(text):
        return True
    return stands_apart and bool(_WORD.fullmatch(text)) and not _NO_UNIT.fullmatch(text)


def _read_digits(digits: str, decimal_sign: str) -> Number | None:
    """Reads the digits in both ways. If both fit, `decimal_sign` decides, or else the number is ambiguous."""
    as_decimal = _as_decimal(digits)
    as_grouped = _as_grouped(digits)
    if as_decimal is None:
        return as_grouped
    if as_grouped is None or as_decimal.decimal_sign == decimal_sign:
        return as_decimal
    if as_grouped.decimal_sign == decimal_sign:
        return as_grouped
    return Number((as_decimal.amount, as_grouped.amount))


def _as_decimal(digits: str) -> Number | None:
    match = _DECIMAL.fullmatch(digits)
    if match is None:
        return None
    amount = Decimal(digits.replace(",", "."))
    if "e" in digits.lower():
        amount = Decimal(f"{amount.normalize():f}")  # Without the exponent.
    return Number((amount,), decimal_sign=match["point"] or "")


def _as_grouped(digits: str) -> Number | None:
    match = _GROUPED.fullmatch(digits)
    if match is None:
        return None
    gap = match["gap"] or match["indian"]
    amount = Decimal(digits.replace(gap, "").replace(",", "."))
    # Who counts thousands with a point writes decimals with a comma, and the other way round.
    decimal_sign = match["point"] or _OTHER_SIGN.get(gap, "")
    return Number((amount,), decimal_sign=decimal_sign)


def _negated(amount: Decimal) -> Decimal:
    """Like `-amount`, which would round a long number. Zero stays as it is, since no price is -0."""
    return amount.copy_negate() if amount else amount
