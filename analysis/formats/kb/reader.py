"""Reads a `.kb` file: first its variables and its tree, and then the rules that speak of them."""

import re
from functools import partial

from analysis.errors import Problem, Problems
from analysis.formats.document import Document, SourceRule, check_ids
from analysis.formats.kb.annotations import read_annotations
from analysis.formats.kb.sections import Entry, Sections
from analysis.formats.kb.variables import read_vocabulary
from analysis.language.cursor import Cursor, read_text
from analysis.language.parser import read_rule
from analysis.language.tokens import QUOTED, TOKENS, is_name, take_name
from analysis.names import name_fault, shown
from analysis.vocabulary import Vocabulary

_QUOTED = re.compile(QUOTED)
_RANGE_WITH_DASH = re.compile(r"(?P<low>\d+) *[-–] *(?P<high>\d+)")
_COMMA_BETWEEN_DIGITS = re.compile(r"(?<!\d)\d+,\d+")
_THOUSANDS = re.compile(r"\d{1,3},\d{3}")


def read_kb(text: str, given: Vocabulary | None = None) -> Document:
    """Reads a text as `decode` or `clean` gives it. `given` serves a file that declares no variables."""
    return _read(Sections(text), given)


def read_variables(text: str) -> Document:
    """Like `read_kb`, for text typed into a form, where the `variables` heading goes without saying."""
    sections = Sections(text, opening="variables")
    problems = Problems()
    for entry in sections.entries("variables"):
        _name, _colon, values = entry.line.text.partition(":")
        if doubt := doubt_in_values(values):
            problems.add(Problem(doubt, entry.line.number))
    problems.raise_any()
    return _read(sections)


def doubt_in_values(typed: str) -> str | None:
    """Why a typed list of values may not say what was meant. A form has no preview that would show it."""
    unquoted = _QUOTED.sub("_", typed).strip()
    if span := _RANGE_WITH_DASH.fullmatch(unquoted):
        advice = f"For a range, write {span['low']}..{span['high']}."
        return f"{advice} If {shown(unquoted)} is one value, put it in quotes."
    # `1,2,3` is a list. But `27,5, 29` writes its commas in two ways, and `1,500` looks like one number.
    number = _COMMA_BETWEEN_DIGITS.search(unquoted)
    if number and (", " in unquoted or _THOUSANDS.fullmatch(unquoted)):
        advice = "Write numbers as in 27.5 or 1500, and put a space after a comma between values."
        return f"The comma in {shown(number[0])} could be a part of the number. {advice}"
    return None


def _read(sections: Sections, given: Vocabulary | None = None) -> Document:
    preamble = read_annotations(sections.preamble, ("name", "description", "unit"))
    if given and not sections.entries("variables", "structure"):
        vocabulary = given
    else:
        vocabulary = read_vocabulary(sections, preamble.units)
    sections.check_headings({variable.name.lower() for variable in vocabulary if variable.yes})
    rules = _rules(sections.entries("locked", "rules"), vocabulary)
    document = Document(
        vocabulary, rules, preamble.texts.get("name", ""), preamble.texts.get("description", "")
    )
    check_ids(document)
    return document


def _rules(entries: list[Entry], vocabulary: Vocabulary) -> tuple[SourceRule, ...]:
    rules = []
    problems = Problems()
    for entry in entries:
        read = partial(_rule, entry=entry, vocabulary=vocabulary)
        with problems.collected():
            rules.append(read_text(read, entry.line.text, TOKENS, entry.line.number))
    problems.raise_any()
    return tuple(rules)


def _rule(cursor: Cursor, entry: Entry, vocabulary: Vocabulary) -> SourceRule:
    """Reads a rule. Its text is kept as it was written, without a label before it or a comment after it."""
    label = _take_label(cursor)
    # Finding a token's place is slow, so it is done only where there is something to cut off.
    start = 0
    if label:
        start, _ = cursor.span(cursor.at)
    formula = read_rule(cursor, vocabulary)
    end = len(cursor.text)
    if "#" in cursor.text:
        _, end = cursor.span(cursor.at)
    text = cursor.text[start:end].strip()
    texts = {}
    if entry.annotations:
        texts = read_annotations(entry.annotations, ("note", "sentence")).texts
    return SourceRule(
        formula,
        text,
        entry.line.number,
        label,
        note=texts.get("note", ""),
        locked=entry.section == "locked",
        sentence=texts.get("sentence", "").strip(),
    )


def _take_label(cursor: Cursor) -> str:
    """Takes `label:` from the start of a rule, and gives the label. It is empty if there is none."""
    if cursor.tokens[1] != ":" or not is_name(cursor.token):
        return ""
    label = take_name(cursor, "a label")
    if fault := name_fault(label):
        cursor.fail(fault, 0)
    cursor.expect(":")
    return label
