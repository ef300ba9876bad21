"""Numbers as people and spreadsheets write them. `read_number` alone decides what is one."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from analysis import limits
from analysis.units import is_currency, is_known_unit, same_unit

_LONGEST = 4 * limits.DIGITS
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN_SIGNS = _FULL_WIDTH | str.maketrans("−–‒‐‑￥￡￦٫٬", "-----¥£₩.'")
_PARTS = re.compile(
    r"""(?P<before>[^0-9]*?)
    (?P<digits>[0-9](?:[0-9.,'’ ]*[0-9])?(?:[eE][-+][0-9]{2})?|(?<![^\W\d])[.,][0-9]+)
    (?:[.,](?:--?|—))?  # No cents, as in 150,-
    (?P<after>[^0-9]*(?:(?<=m)[23]\)?)?)""",
    re.VERBOSE,
)
#: Most cells are as plain as this, and need none of the steps that the others go through.
_PLAIN = re.compile(r"[0-9]{1,15}(?:(?P<point>\.)[0-9]{1,2})?")
_SIGNS = re.compile(r"[-+()]")
#: The signs that can stand before and after the digits, and whether they make the number negative.
_IS_NEGATIVE = {("", ""): False, ("+", ""): False, ("-", ""): True, ("", "-"): True, ("(", ")"): True}
_GROUPED = re.compile(
    r"""(?:[1-9][0-9]{0,2}(?P<gap>[ '’.,])[0-9]{3}(?:(?P=gap)[0-9]{3})*
    |[1-9][0-9]?(?P<indian>,)(?:[0-9]{2},)+[0-9]{3})
    (?:(?!(?P=gap)|(?P=indian))(?P<point>[.,])[0-9]+)?""",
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
    """A workbook's number. Its point is a decimal one, whatever the country.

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
        """The readers look at each distinct cell once, and must not take 2 cm for the 2 m above it."""
        if self.unit and isinstance(other, Numeric) and other.unit not in ("", self.unit):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    @property
    def hidden_unit(self) -> str:
        """The unit, if the text lacks it."""
        return "" if self.endswith(self.unit) else self.unit


class Number(NamedTuple):
    """`readings` has the one amount, or for the likes of `1.200` first the decimal and then the thousands.

    `unit` is as it was written. `decimal_sign` is the writer's, if the cell gives that away.
    """

    readings: tuple[Decimal, ...]
    unit: str = ""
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
    parts = _PARTS.fullmatch(_plainly(cell)) if len(cell) <= _LONGEST else None
    if parts is None:
        return None
    signs = "".join(_SIGNS.findall(parts["before"])), "".join(_SIGNS.findall(parts["after"]))
    unit = _unit_around(parts["before"], parts["after"])
    if signs not in _IS_NEGATIVE or unit is None:
        return None
    if "," in parts["digits"] and parts["before"].strip("-+( ") in _WITH_THOUSANDS_COMMA:
        decimal_sign = "."
    number = _read_digits(parts["digits"], decimal_sign)
    if number is None:
        return None
    if _IS_NEGATIVE[signs]:
        return Number(tuple(map(_negated, number.readings)), unit, number.decimal_sign)
    return number._replace(unit=unit)


def bare_readings(cell: str) -> tuple[Decimal, ...]:
    """The readings of a cell whose text is a number and no unit."""
    number = read_number(cell)
    if number is None:
        return ()
    is_only_formatted = isinstance(cell, Numeric) and cell.hidden_unit
    return number.readings if is_only_formatted or not number.unit else ()


def unambiguously(amount: Decimal) -> str:
    """With a decimal point that cannot be taken to count thousands: `1.5` for 1.500, `1.1250` for 1.125."""
    text = f"{amount:f}"
    if len(bare_readings(text)) < 2:
        return text
    return text.rstrip("0").rstrip(".") if text.endswith("0") else f"{text}0"


def decimal_sign_of(numbers: Iterable[Number | None]) -> str:
    """The decimal sign of whoever wrote these numbers, if some give it away and none contradicts them."""
    signs = {number.decimal_sign for number in numbers if number} - {""}
    return signs.pop() if len(signs) == 1 else ""


def _plainly(cell: str) -> str:
    """With ASCII digits, signs and spaces. NFKC would do too much: it makes 122 of `12²`."""
    text = " ".join(cell.split())
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(sign, sign)) for sign in text.translate(_PLAIN_SIGNS))


def _unit_around(before: str, after: str) -> str | None:
    """`None` if the text around the digits is more than a unit. Only a currency can stand before them."""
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
    """An unknown word passes only after a space, so that the typing error in `12O` is no unit."""
    first, slash, per = text.partition("/")
    if slash:
        return bool(_WORD.fullmatch(per)) and _is_unit(first, stands_apart=stands_apart)
    if is_known_unit(text):
        return True
    return stands_apart and bool(_WORD.fullmatch(text)) and not _NO_UNIT.fullmatch(text)


def _read_digits(digits: str, decimal_sign: str) -> Number | None:
    found = [number for number in (_as_decimal(digits), _as_grouped(digits)) if number]
    if len(found) < 2:
        return found[0] if found else None
    for number in found:
        if number.decimal_sign == decimal_sign:
            return number
    return Number((found[0].amount, found[1].amount))


def _as_decimal(digits: str) -> Number | None:
    found = _DECIMAL.fullmatch(digits)
    if found is None:
        return None
    amount = Decimal(digits.replace(",", "."))
    if "e" in digits.lower():
        amount = Decimal(f"{amount.normalize():f}")
    return Number((amount,), decimal_sign=found["point"] or "")


def _as_grouped(digits: str) -> Number | None:
    found = _GROUPED.fullmatch(digits)
    if found is None:
        return None
    gap = found["gap"] or found["indian"]
    amount = Decimal(digits.replace(gap, "").replace(",", "."))
    return Number((amount,), decimal_sign=found["point"] or _OTHER_SIGN.get(gap, ""))


def _negated(amount: Decimal) -> Decimal:
    """A minus sign would round a long number, and there is no negative zero in a price."""
    return amount.copy_negate() if amount else amount
