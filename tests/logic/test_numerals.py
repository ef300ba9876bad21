"""A cell as a number with its unit."""

import random
from decimal import Decimal

import pytest

from analysis.numerals import Numeric, decimal_sign_of, read_number
from analysis.units import same_unit


@pytest.mark.parametrize(
    ("cell", "amount", "unit"),
    [
        ("120", "120", ""),
        ("€120", "120", "€"),
        ("120 kg", "120", "kg"),
        ("120kg", "120", "kg"),
        ("1,234.50", "1234.5", ""),
        ("1.234,50 €", "1234.5", "€"),
        ("1\u202f234,5", "1234.5", ""),
        ("CHF 1’250.–", "1250", "CHF"),
        ("Fr.150", "150", "Fr."),
        ("150,- €", "150", "€"),
        ("₹1,20,000", "120000", "₹"),
        ("$1,200", "1200", "$"),
        ("$120 USD", "120", "USD"),
        ("1.200.000", "1200000", ""),
        ("0.200", "0.2", ""),
        (".5", "0.5", ""),
        ("+ 90 €", "90", "€"),
        ("-$150.00", "-150", "$"),
        ("$-150", "-150", "$"),
        ("($20.00)", "-20", "$"),
        ("€ (20)", "-20", "€"),
        ("−1,5 kg", "-1.5", "kg"),
        ("150-", "-150", ""),
        ("９００", "900", ""),
        ("￥１，２００", "1200", "¥"),
        ("١٢٠", "120", ""),
        ("1,5E+03", "1500", ""),
        ("10%", "10", "%"),
        ('27,5"', "27.5", '"'),
        ("4 m2", "4", "m2"),
        ("€12/m²", "12", "€/m²"),
        ("3 pallets", "3", "pallets"),
        (Numeric("1.200"), "1.2", ""),
    ],
)
def test_a_number_is_read_with_its_unit(cell, amount, unit):
    number = read_number(cell)
    assert (number.amount, number.unit) == (Decimal(amount), unit)


@pytest.mark.parametrize(
    "cell",
    [
        *[
            "",
            "-",
            "€",
            "ask us",
            "12O",
            "1O0",
            "12 O",
            "l20",
            "12abc",
            "1.2k",
            "2 Mio",
            "from 120",
            "SKU 120",
        ],
        *["1.2.3", "1,23,4", "1.234.5", "12 34", "10-20", "2..4", "1/2", "2026-03-01", "12²", "120*", "90+"],
        *["--5", "(5", "(-5)", "$5 EUR", "€5 kg", "120 € net", "NaN", "1_000", "9" * 100],
    ],
)
def test_other_text_is_no_number(cell):
    assert read_number(cell) is None


@pytest.mark.parametrize("cell", ["1.200", "1,200", "€1.200", "1,200 kg", "$1.200"])
def test_an_ambiguous_number_has_no_amount_until_the_decimal_sign_is_known(cell):
    own, other = ".," if "." in cell else ",."
    assert read_number(cell).readings == (Decimal("1.2"), 1200)
    with pytest.raises(ValueError, match="two readings"):
        _ = read_number(cell).amount
    assert read_number(cell, own).amount == Decimal("1.2")
    assert read_number(cell, other).amount == 1200


def test_cells_give_their_decimal_sign_away_unless_they_disagree():
    assert decimal_sign_of(map(read_number, ["1.200", "12,50 €", "ask us"])) == ","
    assert decimal_sign_of(map(read_number, ["1,200", "1,200,000"])) == "."
    assert decimal_sign_of(map(read_number, ["1.200", "900", Numeric("2.5")])) == ""
    assert decimal_sign_of(map(read_number, ["2.5", "2,5"])) == ""


def test_an_amount_reads_back_however_a_country_writes_it():
    chance = random.Random(1)
    for _ in range(2000):
        places = chance.randint(0, 3)
        amount = Decimal(chance.randrange(10 ** chance.randint(1, 10))).scaleb(-places)
        gap, point = chance.choice([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", "."), ("", ",")])
        digits = f"{amount:,f}".translate({ord(","): gap, ord("."): point})
        text = chance.choice(["{}", "€{}", "{} €", "EUR {}", "{}kg"]).format(digits)
        shape, factor = chance.choice([("{}", 1), ("+{}", 1), ("-{}", -1), ("({})", -1)])
        assert read_number(shape.format(text), point).amount == factor * amount
        assert factor * amount in read_number(shape.format(text)).readings


def test_a_unit_is_the_same_in_any_of_its_spellings():
    for one, other in [("€", "EUR"), ("$", "CAD"), ("KG", "kilos"), ("m2", "m²"), ("Pallets", "pallets")]:
        assert same_unit(one, other)
    for one, other in [("$", "EUR"), ("USD", "CAD"), ("kg", "g"), ("%", "€"), ("mW", "MW"), ("kg", "")]:
        assert not same_unit(one, other)
