"""Joins the rows that are about one choice into an option, with its terms on each model."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from analysis.formats.sheets.interview import Availability
from analysis.formats.sheets.kinds.availability.table import Entry
from analysis.names import shown
from analysis.vocabulary import Choice

#: If two rows disagree, the later of these wins. So nothing is forbidden that one of them allows.
_PRECEDENCE = [
    Availability.NOT_AVAILABLE,
    Availability.COMPULSORY,
    Availability.OPTIONAL,
    Availability.STANDARD,
]


class Terms(NamedTuple):
    """How an option is offered on one model."""

    availability: Availability
    price: Decimal | None = None

    @property
    def is_offered(self) -> bool:
        return self.availability is not Availability.NOT_AVAILABLE

    @property
    def is_standard(self) -> bool:
        return self.availability in (Availability.STANDARD, Availability.COMPULSORY)


@dataclass
class Option:
    choice: Choice
    #: The section of its variable, if that is new.
    section: str
    entries: list[Entry] = field(default_factory=list)
    #: By the variable of the models, and then by model.
    terms: dict[str, dict[str, Terms]] = field(default_factory=dict)
    #: The price in a column beside the marks.
    price: Decimal | None = None
    #: Whether one of its grids tells standard from optional. One of plain crosses says nothing of defaults.
    knows_standards: bool = False

    @property
    def has_a_price(self) -> bool:
        for by_model in self.terms.values():
            if any(terms.price is not None or terms.is_standard for terms in by_model.values()):
                return True
        return self.price is not None

    def add(self, entry: Entry, model_variable: str, terms: dict[str, Terms], price: Decimal | None) -> None:
        """Takes in a row, and warns if it disagrees with an earlier one."""
        self.entries.append(entry)
        if self.price is None:
            self.price = price
        elif price is not None and price != self.price:
            self._warn(entry, "prices", "with another price. The first one counts")
        by_model = self.terms.setdefault(model_variable, {})
        for model, new in terms.items():
            old = by_model.setdefault(model, new)
            if old != new:
                by_model[model] = self._joined(old, new, entry, model)

    def _joined(self, old: Terms, new: Terms, entry: Entry, model: str) -> Terms:
        availability = max(old.availability, new.availability, key=_PRECEDENCE.index)
        if old.is_offered != new.is_offered:
            self._warn(
                entry, "marks", f"with another mark for {shown(model)}. What either row allows is allowed"
            )
        elif old.is_standard != new.is_standard:
            availability = Availability.STANDARD
            self._warn(entry, "standards", f"with another mark for {shown(model)}. It counts as standard")
        if old.price is not None and new.price is not None and old.price != new.price:
            self._warn(entry, "prices", f"with another price for {shown(model)}. The first one counts")
        if Terms(availability).is_standard and old.is_standard != new.is_standard:
            return Terms(availability)
        return Terms(availability, new.price if old.price is None else old.price)

    def _warn(self, entry: Entry, topic: str, difference: str) -> None:
        first = self.entries[0].name
        place = f"row {first.row.line}"
        if first.listing is not entry.name.listing:
            place += f" of the sheet {shown(first.listing.sheet.name)}"
        entry.name.warn(
            f"other {topic}", f"{shown(entry.code or entry.words)} is also in {place}, {difference}."
        )
