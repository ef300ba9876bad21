"""The rows of rule lists and footnotes in a preview: the unread ones, and how the others were read.

The lists come in pages, since a form can send only so many fields. A row's fields are named for its sheet's
key and its line, as in `s0-rule7`, or `s0-rule7-2` for the second sentence of a row's footnotes. What the
person types or picks goes into the sheet's `Answers`, and the file is then read again.
"""

from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from analysis.formats.sheets.interview import UNREAD_ROWS_A_PAGE, Answers, Origin
from analysis.formats.sheets.kinds.unread_rows import LONG_RULE

_SENTENCES_A_PAGE = 200
_FOOTNOTES_A_PAGE = 50

#: A `Finding` of `analysis.formats.sheets.interview` as JSON, or one of its rows.
Json = dict[str, Any]


class UnreadPage(NamedTuple):
    #: The position of the sheet and the line at which the page starts, as its button sends them.
    start: str
    #: The numbers of its first and its last row, among all unread ones.
    first: int
    last: int
    is_in_view: bool


def sheet_key(position: int) -> str:
    """What the names of a sheet's form fields begin with."""
    return f"s{position}"


def unread_rows(sheets: list[Json]) -> list[Json]:
    """All rows that could not be read. Only those on the page in view have a `fault`."""
    return _rows_of(sheets, "unread")


def unread_pages(rows: list[Json]) -> list[UnreadPage]:
    """Cuts the rows into pages, so that one of them starts with the first row in view."""
    in_view = next((index for index, row in enumerate(rows) if row["fault"]), 0)
    starts = sorted({0, *range(in_view % UNREAD_ROWS_A_PAGE, len(rows), UNREAD_ROWS_A_PAGE)})
    pages = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        row = rows[start]
        pages.append(UnreadPage(f"{row['position']}-{row['line']}", start + 1, end, start == in_view))
    return pages


def asked_start(form: QueryDict, rows: list[Json]) -> list[int] | None:
    """Where the page of unread rows starts whose button was pressed, if any was."""
    for row in rows:
        if form.get("unread") == f"{row['position']}-{row['line']}":
            return [row["position"], row["line"]]
    return None


def sentence_page(report: Json, number: str | None) -> Page[Json]:
    """A page of the file's sentences. Those that are in no sheet can be looked at, but not changed."""
    rows = [row for row in _rows_of(report.get("sheets", []), "sentences") if not row.get("footnote")]
    rows += [{"sentence": sentence, "text": text} for sentence, text in report.get("sentences", [])]
    return Paginator(rows, _SENTENCES_A_PAGE).get_page(number)


def footnotes_context(report: Json, number: str | None) -> Json:
    """The context of `files/footnotes.html`: a page of the footnotes, with the rules before the remarks."""
    rows = [row for row in _rows_of(report.get("sheets", []), "sentences") if row.get("footnote")]
    rules = [row for row in rows if row["text"]]
    remarks = [row for row in rows if not row["text"]]
    page = Paginator(rules + remarks, _FOOTNOTES_A_PAGE).get_page(number)
    return {
        "footnotes": page,
        "footnote_page_numbers": page.paginator.get_elided_page_range(page.number),
        "footnote_rules": [row for row in page if row["text"]],
        "footnote_remarks": [row for row in page if not row["text"]],
        "footnote_rule_count": len(rules),
        "footnote_remark_count": len(remarks),
        "first_remark_page": len(rules) // _FOOTNOTES_A_PAGE + 1,
    }


def _rows_of(sheets: list[Json], part: str) -> list[Json]:
    rows = []
    for position, sheet in enumerate(sheets):
        for row in sheet.get(part, []):
            place = f"{sheet['name']}, row" if sheet["name"] else "Line"
            field = _field_of(sheet_key(position), row)
            rows.append(row | {"position": position, "field": field, "place": f"{place} {row['line']}"})
    return rows


def _field_of(key: str, row: Json) -> str:
    field = f"{key}-rule{row['line']}"
    return f"{field}-{row['footnote']['part']}" if row.get("footnote") else field


def _answer_key(row: Json) -> str:
    return str(row["footnote"]["key"] if row.get("footnote") else row["line"])


def read_rows(form: QueryDict, sheet: Json, answers: Answers) -> None:
    """Puts into `answers` what the person typed, picked, turned round or reopened in the sheet's rows."""
    for row in sheet["unread"]:
        field = _field_of(sheet["key"], row)
        ticked = form.get(f"{field}-reading")
        if ticked and ticked in row["readings"]:
            answers.picks[_answer_key(row)] = ticked
        _read_new_text(form.get(field), row["text"], _answer_key(row), answers)
        _read_if_rule(form, field, row, answers)
    for row in sheet.get("sentences", []):
        field = _field_of(sheet["key"], row)
        _read_buttons(form, field, row, answers)
        _read_new_text(form.get(field), row["sentence"], _answer_key(row), answers)
        _read_if_rule(form, field, row, answers)


def _read_if_rule(form: QueryDict, field: str, row: Json, answers: Answers) -> None:
    """Whether a footnote's sentence is no rule, or is to be read afresh as one."""
    if row.get("footnote") and field in (form.get("dismiss"), form.get("reopen")):
        answers.is_rule[_answer_key(row)] = form.get("reopen") == field
        answers.picks.pop(_answer_key(row), None)


def _read_buttons(form: QueryDict, field: str, row: Json, answers: Answers) -> None:
    key = _answer_key(row)
    if form.get("reopen") == field and row["origin"] == Origin.SETTLED and not row.get("footnote"):
        answers.reopened.append(row["line"])
    is_turning = form.get("turn") == field
    turns_back = is_turning and row["origin"] == Origin.TURNED
    if turns_back or form.get("unpick") == field:
        answers.picks.pop(key, None)
    elif is_turning and row["turned"]:
        answers.picks[key] = row["turned"]


def _read_new_text(typed: str | None, shown: str, key: str, answers: Answers) -> None:
    """A new text drops what was decided about the old one."""
    if typed is None or typed.split() == shown.split():
        return
    # The form's boxes take no more than this. A longer row that is not read would refuse the whole file.
    answers.fixes[key] = typed.replace("\r\n", "\n").strip()[:LONG_RULE]
    answers.picks.pop(key, None)
    answers.is_rule.pop(key, None)
