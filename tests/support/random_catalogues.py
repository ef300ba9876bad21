"""A small workbook with a sheet of each kind, which changes at random from year to year."""

from copy import deepcopy

from tests.support.garden_rooms import PriceBook

_NAMES = {
    "Model": ["Alder", "Birch", "Cedar", "Damson"],
    "Roof": ["Felt", "Slate", "Thatch"],
    "Floor": ["Pine", "Cork", "Tile"],
    "Extras": ["Stove", "Porch", "Shutters", "Loft", "Awning"],
}


class Catalogue:
    """The first option of each pick-one group goes with everything, so that something is always possible."""

    def __init__(self, rng):
        self.rng = rng
        self.year = 2026
        self.groups = {group: names[:-1] for group, names in _NAMES.items()}
        options = [name for names in _NAMES.values() for name in names]
        self.prices = {name: rng.randrange(1, 9) * 100 for name in options}
        self.marks = {(extra, model): self._mark() for extra in _NAMES["Extras"] for model in _NAMES["Model"]}
        self.footnotes = {"Porch": (rng.choice(["Requires", "Not available with"]), "Stove")}
        self.pairs = [("Shutters", "requires", "Slate"), ("Loft", "excludes", "Cork")]
        self.misfits = {("Slate", "Cork")}
        self.rules = [("Stove", "requires", "Cork"), ("Loft", "cannot be combined with", "Birch")]
        self.limit = 2500
        self.most_extras = 3

    def next_year(self):
        """A copy with a few changes, which it names in `changes`."""
        later = deepcopy(self)
        later.year += 1
        steps = [getattr(later, name) for name in dir(later) if name.startswith("_change_")]
        later.changes = []
        for step in later.rng.sample(steps, 3):
            step()
            later.changes.append(step.__name__)
        return later

    def book(self):
        book = PriceBook()
        book.sheets = {
            "Prices": self._price_list(),
            "Availability": self._grid(),
            "Pairs": [["Option", "Relation", "Other option"], *self._about_listed(self.pairs)],
            "Roof x Floor": self._matrix(),
            "Rules": self._rule_list(),
        }
        return book

    def _mark(self):
        return self.rng.choice(["O", "O", "O", "S", "-", "150"])

    def _extra(self):
        return self.rng.choice(self.groups["Extras"])

    def _row(self, verbs):
        others = self.groups["Roof"][1:] + self.groups["Floor"][1:] + self.groups["Model"][1:]
        return self._extra(), self.rng.choice(verbs), self.rng.choice(others)

    def _change_price(self):
        self.prices[self.rng.choice(list(self.prices))] += 50

    def _change_mark(self):
        self.marks[self._extra(), self.rng.choice(self.groups["Model"])] = self._mark()

    def _change_row_of_marks(self):
        extra = self._extra()
        mark = self.rng.choice(["O", "S", "150"])
        self.marks |= {(extra, model): mark for model in _NAMES["Model"]}

    def _change_options(self):
        group = self.rng.choice(list(_NAMES))
        name = self.rng.choice(_NAMES[group][1:])
        toggled = set(self.groups[group]) ^ {name}
        if len(toggled) > 1:
            self.groups[group] = [option for option in _NAMES[group] if option in toggled]

    _change_more_options = _change_options

    def _change_footnote(self):
        extra, other = self.rng.sample(self.groups["Extras"], 2)
        if not self.footnotes.pop(extra, None):
            self.footnotes[extra] = (self.rng.choice(["Requires", "Not available with"]), other)

    def _change_pairs(self):
        self.pairs[self.rng.randrange(3) :] = [self._row(["requires", "excludes"])]

    def _change_matrix(self):
        self.misfits ^= {(self.rng.choice(_NAMES["Roof"][1:]), self.rng.choice(_NAMES["Floor"][1:]))}

    def _change_rules(self):
        position = self.rng.randrange(3)
        self.rules[position : self.rng.randrange(3)] = [self._row(["requires", "cannot be combined with"])]

    def _change_limits(self):
        self.limit = self.rng.choice([2400, 2500, 2800])
        self.most_extras = self.rng.choice([2, 3])

    def _is_listed(self, name):
        return any(name in names for names in self.groups.values())

    def _about_listed(self, rows):
        return [list(row) for row in rows if self._is_listed(row[0]) and self._is_listed(row[2])]

    def _price_list(self):
        rows = [["Category", "Option", "Part no.", f"Price {self.year} (EUR)", "Standard?"]]
        for group, names in self.groups.items():
            is_extras = group == "Extras"
            heading = f"Extras (pick up to {self.most_extras})" if is_extras else group
            for position, name in enumerate(names):
                standard = None if position or is_extras else "Std"
                rows.append([heading, name, f"{name[:3].upper()}-1", self.prices[name], standard])
        return rows

    def _grid(self):
        models = self.groups["Model"]
        rows = [["S = standard, O = optional, - = not available"], [], ["Category", "Option", *models]]
        for extra in self.groups["Extras"]:
            marks = [self.marks[extra, model] for model in models]
            words, other = self.footnotes.get(extra, ("", ""))
            if self._is_listed(other) and "O" in marks:
                marks = [mark.replace("O", "O1") for mark in marks]
                extra = f"{extra}\n1. {words} {other}."
            rows.append(["Extras", extra, *marks])
        return rows

    def _matrix(self):
        floors = self.groups["Floor"]
        rows = [[None, *floors]]
        for roof in self.groups["Roof"]:
            rows.append([roof, *("no" if (roof, floor) in self.misfits else "yes" for floor in floors)])
        return rows

    def _rule_list(self):
        sentences = [" ".join(row) for row in self._about_listed(self.rules)]
        sentences.append(f"The total price must not exceed {self.limit} EUR")
        return [["No.", "Rule"], *([number, text] for number, text in enumerate(sentences, 1))]
