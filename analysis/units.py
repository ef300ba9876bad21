"""The units that amounts are written in, and the spellings that mean one and the same."""

import unicodedata
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import NamedTuple

#: Each currency's code, with its signs and words. A sign may stand for several currencies.
_CURRENCIES = {
    "EUR": "€ euro euros",
    "USD": "$ US$ dollar dollars",
    "CAD": "$ C$ CA$ dollar dollars",
    "AUD": "$ A$ AU$ dollar dollars",
    "NZD": "$ NZ$ dollar dollars",
    "SGD": "$ S$ dollar dollars",
    "HKD": "$ HK$ dollar dollars",
    "MXN": "$ MX$",
    "BRL": "R$",
    "GBP": "£",
    "JPY": "¥ 円 yen",
    "CNY": "¥ 元 RMB yuan",
    "CHF": "Fr. Fr SFr. SFr francs",
    "SEK": "kr kr.",
    "NOK": "kr kr.",
    "DKK": "kr kr.",
    "PLN": "zł",
    "CZK": "Kč",
    "HUF": "",
    "RON": "lei",
    "TRY": "₺ TL",
    "INR": "₹ Rs Rs.",
    "KRW": "₩ 원",
    "RUB": "₽",
    "UAH": "₴",
    "ILS": "₪",
    "THB": "฿",
    "ZAR": "",
    "AED": "",
}
#: Each other unit that has several spellings: its usual name, and the rest.
_MEASURES = {
    "kg": "kgs kilo kilos kilogram kilograms kilogramm",
    "g": "gr gram grams gramm",
    "t": "tonne tonnes",
    "lb": "lbs pound pounds",
    "oz": "ounce ounces",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "in": 'inch inches " ″ ”',
    "ft": "foot feet ' ′",
    "m²": "m2 sqm qm",
    "m³": "m3 cbm",
    "l": "ltr litre litres liter liters",
    "W": "watt watts",
    "V": "volt volts",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "day": "d days",
    "week": "wk wks weeks",
    "month": "months",
    "year": "yr yrs years",
    "pcs": "pc piece pieces",
    "%": "percent",
}
_SPELT_ONE_WAY = (
    "mg ml cl cc ms kW mW MW Wh mWh kWh MWh mAh Ah Nm hp PS dB Hz kHz MHz GHz kB MB GB TB lm "
    "rpm bar psi mph km/h ° °C °F"
).split()
#: The units that convert into each other exactly, with their sizes. A month has no size in days.
_SIZES = {
    "weight": {"mg": "0.001", "g": "1", "oz": "28.349523125", "lb": "453.59237", "kg": "1e3", "t": "1e6"},
    "length": {"mm": "1", "cm": "10", "in": "25.4", "ft": "304.8", "m": "1e3", "km": "1e6"},
    "volume": {"ml": "1", "cc": "1", "cl": "10", "l": "1e3", "m³": "1e6"},
    "power": {"mW": "0.001", "W": "1", "kW": "1e3", "MW": "1e6"},
    "energy": {"mWh": "0.001", "Wh": "1", "kWh": "1e3", "MWh": "1e6"},
    "charge": {"mAh": "1", "Ah": "1e3"},
    "frequency": {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9"},
    "time": {"ms": "0.001", "s": "1", "min": "60", "h": "3600", "day": "86400", "week": "604800"},
    "term": {"month": "1", "year": "12"},
}
#: Letter case tells these apart. It does not matter in any other unit.
_BY_CASE = ("mW", "MW", "mWh", "MWh")


def _folded(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).strip()
    return text if text in _BY_CASE else text.casefold()


def _meanings_by_spelling() -> dict[str, set[str]]:
    meanings: dict[str, set[str]] = {}
    units = _CURRENCIES | _MEASURES | dict.fromkeys(_SPELT_ONE_WAY, "")
    for name, spellings in units.items():
        for spelling in [name, *spellings.split()]:
            meanings.setdefault(_folded(spelling), set()).add(name)
    return meanings


_MEANINGS = _meanings_by_spelling()


def meanings_of(unit: str) -> set[str]:
    """The usual names of what `unit` can stand for: `€` gives `EUR`. An unknown unit stands for itself."""
    folded = _folded(unit)
    return _MEANINGS.get(folded, {folded})


def same_unit(unit: str, other: str) -> bool:
    """Whether amounts in the two can be added as they are, as with `€` and `EUR`, or `KG` and `kilos`."""
    return not meanings_of(unit).isdisjoint(meanings_of(other))


def is_currency(unit: str) -> bool:
    is_sign = len(unit) == 1 and unicodedata.category(unit) == "Sc"
    return is_sign or not meanings_of(unit).isdisjoint(_CURRENCIES)


def is_known_unit(text: str) -> bool:
    return _folded(text) in _MEANINGS or is_currency(text)


class Size(NamedTuple):
    """What a unit measures, such as a length, and how many of that kind's base units it is."""

    kind: str
    in_base_units: Fraction


def size_of(unit: str) -> Size | None:
    """The size of a unit, or `None` for one that converts to no other, such as a currency."""
    for name in meanings_of(unit):
        for kind, sizes in _SIZES.items():
            if name in sizes:
                return Size(kind, Fraction(sizes[name]))
    return None


def measure_the_same(unit: str, other: str) -> bool:
    """Whether there is a fixed factor between them, as there is between `g` and `kg`."""
    size = size_of(unit)
    other_size = size_of(other)
    return size is not None and other_size is not None and size.kind == other_size.kind


def convert(amount: Decimal, unit: str, into: str) -> Decimal | None:
    """The amount in the unit `into`. `None` if that measures something else, or it would need rounding."""
    if same_unit(unit, into):
        return amount
    old = size_of(unit)
    new = size_of(into)
    if old is None or new is None or old.kind != new.kind:
        return None
    result = Fraction(amount) * old.in_base_units / new.in_base_units
    try:
        return Context(traps=[Inexact]).divide(result.numerator, result.denominator)
    except Inexact:
        return None
