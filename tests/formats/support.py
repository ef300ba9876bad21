"""Short ways to read files, and an oracle for what was read. The oracle uses none of the product's logic."""

import io
import itertools
import operator
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from analysis import InputError, read_document
from analysis.formats.sheets.interview import Answers, Interview
from tests.support.truth import ORDERS

SAMPLES = {
    path.name: path.read_text("utf-8") for path in sorted(Path(__file__).with_name("samples").iterdir())
}
GIVEN = read_document(SAMPLES["bike.kb"].encode(), "bike.kb").vocabulary
_BOUNDS = {"atmost": operator.le, "atleast": operator.ge, "exactly": operator.eq}


def read(content, filename, vocabulary=None):
    return read_document(content.encode() if isinstance(content, str) else content, filename, vocabulary)


def texts(document):
    return [rule.text for rule in document.rules]


def domains(document):
    return {variable.name: variable.values for variable in document.vocabulary}


def outline(document):
    tree = document.vocabulary.structure
    return " ".join(item if isinstance(item, str) else f"<{item.heading}>" for _, item in tree.outline())


def refusal(content, filename, vocabulary=None):
    with pytest.raises(InputError) as caught:
        read(content, filename, vocabulary)
    return caught.value.problems[0]


def short(value):
    """For the ids of tests whose parameters are whole files."""
    return ascii(value)[-28:] if isinstance(value, str | bytes) else None


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def repacked(data, change, method=zipfile.ZIP_DEFLATED, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w", method) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def holds(formula, values):
    def each():
        return (holds(operand, values) for operand in formula.operands)

    def matches(row):
        return all(cell in (None, values[name]) for name, cell in zip(formula.variables, row, strict=True))

    return {
        "Constant": lambda: formula.value,
        "Is": lambda: values[formula.variable] == formula.value,
        "In": lambda: values[formula.variable] in formula.values,
        "Compare": lambda: ORDERS[formula.sign](float(values[formula.variable]), float(formula.number)),
        "Equal": lambda: values[formula.left] == values[formula.right],
        "Table": lambda: any(map(matches, formula.rows)),
        "Not": lambda: not holds(formula.operand, values),
        "And": lambda: all(each()),
        "Or": lambda: any(each()),
        "Implies": lambda: not holds(formula.left, values) or holds(formula.right, values),
        "Iff": lambda: holds(formula.left, values) == holds(formula.right, values),
        "Count": lambda: _BOUNDS[formula.bound](sum(each()), formula.number),
    }[type(formula).__name__]()


def configurations(vocabulary):
    """All that the domains and the tree allow."""
    tree = vocabulary.structure
    features = [tree.root, *(child for group in tree.groups for child in group.children)] if tree else []
    loose = {v.name: v.values for v in vocabulary if v.name not in features}
    for chosen in _selections(tree, tree.root) if tree else [set()]:
        for row in itertools.product(*loose.values()):
            yield dict(zip(loose, row, strict=True)) | {f: "yes" if f in chosen else "no" for f in features}


def valid(document):
    every = configurations(document.vocabulary)
    return [values for values in every if all(holds(rule.formula, values) for rule in document.rules)]


def _selections(tree, feature):
    ways = [_group_selections(tree, group) for group in tree.groups if group.parent == feature]
    return [{feature}.union(*parts) for parts in itertools.product(*ways)]


def _group_selections(tree, group):
    size = len(group.children)
    named = {"mandatory": (size, size), "optional": (0, size), "or": (1, size), "alternative": (1, 1)}
    low, high = named.get(group.kind, (group.low, size if group.high is None else group.high))
    return [
        set().union(*parts)
        for count in range(low, high + 1)
        for children in itertools.combinations(group.children, count)
        for parts in itertools.product(*(_selections(tree, child) for child in children))
    ]


def warnings_of(document):
    return "\n".join(warning.message for warning in document.warnings)


def strike(sheet, area):
    for row in sheet[area if ":" in area else f"{area}:{area}"]:
        for cell in row:
            cell.font = Font(strike=True)


def partly_struck(before, struck, after=""):
    return CellRichText(
        [part for part in (before, TextBlock(InlineFont(strike=True), struck), after) if part]
    )


def asked(content, vocabulary=None, sheet="", **choices):
    """The doubts about a file's sheet as the browser gets them, and the document unless it is refused."""
    interview = Interview({sheet: Answers(choices=choices)}, is_lenient=True)
    data = content.encode() if isinstance(content, str) else content
    try:
        document = read_document(data, "a.csv", vocabulary, interview=interview)
    except InputError:
        document = None
    return interview.findings[sheet].doubts, document


def answered(content, answer, vocabulary=None, sheet=""):
    """The document, once the sheet's one question has this answer."""
    [doubt], _ = asked(content, vocabulary, sheet)
    return asked(content, vocabulary, sheet, **{doubt.question.key: answer})[1]
