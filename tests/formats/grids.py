"""Makes up availability grids, and tells what was read from one without any of the reader's logic."""

import csv
import io
from dataclasses import dataclass, field

from analysis import read_document
from analysis.formats.sheets.interview import Answers, Interview
from tests.formats.support import holds, read

NO = "no"
OPTIONAL = "optional"
STANDARD = "standard"
#: Ways to write the three, each with the legend that it needs.
STYLES = [
    ({NO: ["-", "–", "--"], OPTIONAL: ["O", "o"], STANDARD: ["S"]}, ""),
    ({NO: ["N/A", "Not available"], OPTIONAL: ["Optional", "opt."], STANDARD: ["Standard", "Std"]}, ""),
    ({NO: ["", "—"], OPTIONAL: ["○"], STANDARD: ["●"]}, ""),
    (
        {NO: ["--"], OPTIONAL: ["A", "D", "A/D"], STANDARD: ["S", "■", "□"]},
        "S = Standard  A = Available  -- (dashes) = Not Available  D = Dealer-fitted  "
        "■ = Included in the trim  □ = Included in the trim but upgradeable  *Ask for the other markets.",
    ),
    ({NO: ["O"], OPTIONAL: ["S"], STANDARD: ["Z"]}, "O = not offered, S = surcharge, Z = standard"),
]
_BEGINNINGS = ["Seat, heated", "Wheels, 19 inch front and 20 inch rear, with a locking nut for each", "Lamp"]
_ENDINGS = ["", ", includes a bracket, a cable and all that is needed to fit it to the frame by hand"]


@dataclass
class MadeOption:
    words: str
    code: str
    section: str
    #: By model: one of the three, or a price.
    cells: dict[str, str | int] = field(default_factory=dict)


def made_options(rng, count, models, *, with_prices):
    options = []
    for number in range(count):
        words = f"{rng.choice(_BEGINNINGS)} type {number}{rng.choice(_ENDINGS)}"
        option = MadeOption(words, rng.choice([f"Q{number:02}", f"R{number:02}", ""]), f"Part {number // 4}")
        offers = [rng.randrange(2, 999), 450] if with_prices else [OPTIONAL]
        states = rng.sample([NO, STANDARD, *offers], rng.randint(1, 3))
        option.cells = {model: rng.choice(states) for model in models}
        options.append(option)
    return options


def rows_of(rng, options, models):
    """The rows of a sheet, in a style and a layout that are picked at random."""
    signs, legend = rng.choice(STYLES)
    has_categories = rng.random() < 0.5
    header = ["Category" if has_categories else "No.", "Order code", "Option", *models]
    rows = [["Spring range"], [], header]
    section = ""
    for number, option in enumerate(options, 1):
        is_first = option.section != section
        section = option.section
        if is_first and not has_categories:
            rows.append(["", section])
        cells = [_cell(rng, option.cells[model], signs) for model in models]
        category = section if is_first else ""
        words = rng.choice(["", "NEW!  "]) + option.words
        rows.append([category if has_categories else number, option.code, words, *cells])
        if rng.random() < 0.1:
            rows.append(header)
    if all(not any(row[3:]) for row in rows[3:] if row != header):
        rows[-1][-1] = rows[-1][-1] or "-"
    return rng.choice([[[legend], *rows], [*rows, [], [legend]]])


def _cell(rng, state, signs):
    mark = f"€{state}" if isinstance(state, int) else rng.choice(signs[state])
    if state == NO:
        return mark
    return mark + rng.choice(["", "", "¹", "*"] + ([] if isinstance(state, int) else ["1", "1,2"]))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def variable_of(document, option):
    """The one variable that has the option's code, or else its words."""
    if option.code:
        found = [
            variable for variable in document.vocabulary if variable.attributes.get("code") == option.code
        ]
    else:
        found = [
            variable
            for variable in document.vocabulary
            if option.words in (variable.name, variable.description)
        ]
    [variable] = found
    return variable


def as_read(document, variable, model, models="Model", value="yes"):
    """Whether the model may have the option, whether that is its default, and its price there."""
    choices = {other.name: other.values[-1] for other in document.vocabulary}
    choices |= {variable.name: value, models: model}
    is_allowed = all(holds(rule.formula, choices) for rule in document.rules)
    defaults = [default.value for default in variable.defaults if default.when in (None, (models, model))]
    lines = [line for line in variable.conditional_amounts if line[:2] == (value, (models, model))]
    amounts = lines[0].amounts if lines else variable.attributes_of(value)
    return is_allowed, defaults[:1] == [value], amounts.get("price", 0)


def sheet(*lines):
    return "\n".join(lines)


def grid(*lines, given=None):
    return read(sheet(*lines), "a.csv", given)


def interviewed(text, given=None, **answers):
    """The document and the finding of a file, as the browser gets them with these answers."""
    interview = Interview({"": Answers(**answers)}, is_lenient=True)
    document = read_document(text.encode(), "a.csv", given, interview=interview)
    return document, interview.findings[""]


def defaults_of(variable):
    return [(value, when.value if when else None) for value, when in variable.defaults]


def prices_by_model(variable):
    return {line.when.value: next(iter(line.amounts.values())) for line in variable.conditional_amounts}
