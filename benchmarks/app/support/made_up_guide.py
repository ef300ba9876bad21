"""A made-up order guide of any size, laid out as car makers lay out theirs.

It has four sheets of options by model, with order codes, long descriptions, numbered footnotes and prices by
model. Footnotes name only options that every model has, so the guide does not contradict itself.
"""

import io
import random
from dataclasses import dataclass, field
from itertools import product
from string import ascii_uppercase, digits

from openpyxl import Workbook

MODELS = [
    f"{body}\n{trim}" for body in ("Coupe", "Estate") for trim in ("Entry", "Comfort", "Touring", "Premium")
]
NOT_AVAILABLE = "--"
_SHEETS = ("Equipment", "Interior", "Exterior", "Mechanical")
_LEGEND = "S = Standard  A = Available  -- = Not available  ■ = Included in the equipment group"
_PARTS = ("Seats", "Wheels", "Mirrors", "Lighting", "Audio system", "Trim", "Brakes", "Glass", "Suspension")
_QUALITIES = ("heated", "forged", "folding", "adaptive", "tinted", "ventilated", "lightweight", "two-tone")
_BROCHURE_WORDS = (
    "with memory settings for two drivers, a finish that resists scratches and fading, controls on the "
    "steering wheel and in the centre display, and a fitted cover for storing it over the winter months"
)
_REMARKS = ("See your dealer for details.", "Also includes a fitting kit.", "Subject to local law.")
_ROWS_A_SECTION = 25
#: Of each run of so many rows, the first three are those that the others' footnotes name.
_ROWS_A_FAMILY = 20


@dataclass
class Option:
    code: str
    name: str
    #: A mark or a price for each of `MODELS`.
    cells: list[str]
    description: str = ""
    footnotes: list[str] = field(default_factory=list)
    #: How many sentences of its footnotes are rules.
    rule_count: int = 0

    @property
    def mention(self) -> str:
        return f"({self.code}) {self.name.lower()}"


class MadeUpGuide:
    def __init__(self, rows: int, seed: int = 1) -> None:
        self._chance = random.Random(seed)
        all_codes = ["".join(signs) for signs in product(ascii_uppercase, ascii_uppercase, digits)]
        self._codes = self._chance.sample(all_codes, rows)
        self.options: list[Option] = []
        #: Options that others need, options that others exclude, and packages.
        self._needed: list[Option] = []
        self._excluded: list[Option] = []
        self._packages: list[Option] = []
        for position in range(rows):
            self.options.append(self._option(position))

    def _option(self, position: int) -> Option:
        chance = self._chance
        name = f"{chance.choice(_PARTS)}, {chance.choice(_QUALITIES)} series {position + 1}"
        option = Option(self._codes[position], name, ["A"] * len(MODELS))
        pools = (self._needed, self._excluded, self._packages)
        place_in_family = position % _ROWS_A_FAMILY
        if place_in_family < len(pools):
            pools[place_in_family].append(option)
            return option
        if chance.random() < 0.3:
            option.description = f", {_BROCHURE_WORDS}"
        fill = chance.choices([self._with_marks, self._with_prices, self._with_footnotes], [2, 3, 5])[0]
        fill(option)
        return option

    def _with_marks(self, option: Option) -> None:
        option.cells = self._chance.choices(["S", "■", "A", NOT_AVAILABLE], k=len(MODELS))
        option.cells[-1] = "S"

    def _with_prices(self, option: Option) -> None:
        price = self._chance.randrange(200, 4000, 50)
        prices = [f"€{price - discount}" for discount in (0, 50, 100)]
        option.cells = self._chance.choices([*prices, "S", NOT_AVAILABLE], k=len(MODELS))
        option.cells[-1] = prices[0]

    def _with_footnotes(self, option: Option) -> None:
        chance = self._chance
        marks = ["A1", "A2"][: chance.choice([1, 1, 2])]
        for _ in marks:
            sentences = chance.sample(self._sentences(), chance.choice([1, 1, 2]))
            option.rule_count += len(sentences)
            if chance.random() < 0.2:
                sentences.append(chance.choice(_REMARKS))
            option.footnotes.append(" ".join(sentences))
        others = chance.choices([*marks, *marks, "A", NOT_AVAILABLE], k=len(MODELS) - len(marks))
        option.cells = others + marks

    def _sentences(self) -> list[str]:
        """One sentence of each kind. Each names options from anywhere above."""
        chance = self._chance
        needed = chance.choice(self._needed)
        excluded = chance.choice(self._excluded)
        more_excluded = chance.sample(self._excluded, min(3, len(self._excluded)))
        package = chance.choice(self._packages)
        return [
            f"Requires {needed.mention}.",
            f"Requires {needed.mention} or {package.mention}.",
            f"Not available with {excluded.mention}.",
            f"Not available with {', '.join(other.code for other in more_excluded)}.",
            f"Included with {package.mention}.",
            f"Included and only available with {package.mention}.",
        ]

    def workbook(self) -> bytes:
        book = Workbook(write_only=True)
        rows_a_sheet = len(self.options) // len(_SHEETS)
        for number, title in enumerate(_SHEETS):
            sheet = book.create_sheet(title)
            sheet.append(["A made-up order guide"])
            sheet.append([None, None, _LEGEND])
            sheet.append(["Order code", "Reference code", "Description", *MODELS])
            start = number * rows_a_sheet
            for position, option in enumerate(self.options[start : start + rows_a_sheet]):
                if position % _ROWS_A_SECTION == 0:
                    sheet.append([f"{title}, part {position // _ROWS_A_SECTION + 1}"])
                sheet.append([option.code, None, _description_cell(option), *option.cells])
        data = io.BytesIO()
        book.save(data)
        return data.getvalue()


def _description_cell(option: Option) -> str:
    footnotes = [f"{number}. {text}" for number, text in enumerate(option.footnotes, 1)]
    return "\n".join([option.name + option.description, *footnotes])
