"""What a preview shows of an import.

It is stored as JSON in `Import.report`, where the API and the preview's templates read it by these names.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from analysis import Problem
from analysis.formats.document import SourceRule
from analysis.formats.sheets.interview import GRID_ROWS, Finding, Grid, Pick, grid_of
from analysis.language.tables import RuleTable
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import cells_of
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.trials import Preview
from community_kb.proposals.models import Standing
from community_kb.transfer.earlier.summary import Summary
from community_kb.transfer.import_plan import ImportPlan, standing_of
from community_kb.transfer.option_update import OptionUpdate
from community_kb.transfer.product_outline import ProductOutline, outline_of

# A file can be huge, so a report holds only the first few of each kind of thing but sentences.
_MOST_SAMPLES = 5
_MOST_TABLES = 5
_MOST_OPTIONS = 200
#: A spreadsheet's groups can be changed in the preview, so it pages through many more.
_MOST_OPTIONS_OF_SHEETS = 6000
_MOST_READINGS = 500
_MOST_CHANGED_ATTRIBUTES = 500
_MOST_RULE_CHARACTERS = 300
_MOST_DETAIL_CHARACTERS = 120


@dataclass(frozen=True)
class Report:
    variables: int = 0
    new_variables: int = 0
    has_tree: bool = False
    #: How many rules the file has. The next four add up to this.
    rules: int = 0
    skipped: int = 0
    locked: int = 0
    approved: int = 0
    proposed: int = 0
    #: How many rows the person has picked for, turned round or reworded.
    decided: int = 0
    #: The texts of the first rules that would be added.
    samples: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    #: The fields of `OrdersReport`, if it is a file of orders.
    orders: dict[str, Any] | None = None
    #: What it changes in the variables that are there already, if it is an option list that does.
    options: dict[str, Any] | None = None
    #: The groups that the file adds, adds to or lists. An earlier version stored `first_variables` instead.
    product: ProductOutline = field(default_factory=ProductOutline)
    #: The first new rules of a spreadsheet that have no row of their own in the preview, in English.
    readings: list[str] = field(default_factory=list)
    more_readings: int = 0
    #: How many of the file's rules come from each sheet.
    rules_by_sheet: dict[str, int] = field(default_factory=dict)
    #: The sentences, each with the rule that it was read as. Empty if the sheets list their own.
    sentences: list[tuple[str, str]] = field(default_factory=list)
    #: The first rules that are tables, each with a heading. Empty if the sheets show their own grids.
    tables: list[tuple[str, Grid]] = field(default_factory=list)
    #: How each sheet of a spreadsheet was read.
    sheets: list[Finding] = field(default_factory=list)
    #: How a spreadsheet relates to those that were imported before.
    earlier: Summary | None = None

    @classmethod
    def of(cls, plan: ImportPlan, sheets: list[Finding], *, is_new: bool) -> "Report":
        """`is_new` says whether the plan makes a new knowledge base."""
        standings = [standing_of(rule) for rule in plan.rules]
        readings = _readings(plan, sheets)
        sheets_have_grids = any(sheet.grid for sheet in sheets)
        sheets_have_sentences = any(sheet.sentences for sheet in sheets)
        return cls(
            variables=len(plan.document.vocabulary),
            new_variables=len(plan.new_variables),
            has_tree=plan.document.vocabulary.structure is not None,
            rules=len(plan.document.rules),
            skipped=len(plan.document.rules) - len(plan.rules),
            locked=standings.count(Standing.LOCKED),
            approved=standings.count(Standing.APPROVED),
            proposed=standings.count(Standing.OPEN),
            decided=len(plan.decided),
            samples=[rule.text[:_MOST_RULE_CHARACTERS] for rule in plan.rules[:_MOST_SAMPLES]],
            warnings=plan.warnings,
            options=_option_changes(plan.update, plan.vocabulary) if plan.update else None,
            product=_product(plan, sheets, is_new=is_new),
            readings=readings[:_MOST_READINGS],
            more_readings=len(readings[_MOST_READINGS:]),
            rules_by_sheet=dict(Counter(rule.sheet for rule in plan.document.rules)),
            sentences=[] if sheets_have_sentences else _sentences(plan.rules),
            tables=[] if sheets_have_grids else _first_tables(plan.rules),
            sheets=sheets,
            earlier=_summary_of(plan),
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def _summary_of(plan: ImportPlan) -> Summary | None:
    if plan.memory.kb is None or not plan.memory.sheets:
        return None
    return Summary.of(plan.memory, plan.revisions, plan.vocabulary, plan.update)


def _product(plan: ImportPlan, sheets: list[Finding], *, is_new: bool) -> ProductOutline:
    vocabulary = plan.vocabulary
    added: set[Choice] = set(plan.update.new_values) if plan.update else set()
    names = {*plan.touched, *_listed_variables(vocabulary, sheets)}
    if not is_new:
        for name in plan.new_variables:
            added.update(Choice(name, value) for value in vocabulary[name].values)
    most_options = _MOST_OPTIONS_OF_SHEETS if sheets else _MOST_OPTIONS
    return outline_of(vocabulary, names, new=added, rules=plan.document.rules, most_options=most_options)


def _listed_variables(vocabulary: Vocabulary, sheets: list[Finding]) -> Iterator[str]:
    """The names of the variables that the sheets have as groups or as models."""
    for sheet in sheets:
        yield sheet.model_variable
        for group in sheet.groups:
            if group.pick is Pick.ANY:
                yield from group.options
                yield from (variable.name for variable in vocabulary.sections.get(group.name, []))
            elif group.pick is Pick.ONE:
                yield group.name


def _readings(plan: ImportPlan, sheets: list[Finding]) -> list[str]:
    """Sentences and footnotes have their own rows in the preview, and tables their grids."""
    of_tables = {sheet.name for sheet in sheets if sheet.grid and not sheet.models}
    if not sheets:
        return []
    rules = [rule for rule in plan.rules if not rule.as_written and rule.sheet not in of_tables]
    return [plan.english[rule.text][:_MOST_RULE_CHARACTERS] for rule in rules]


def _details(vocabulary: Vocabulary, choice: Choice) -> str:
    """A value's attributes in a line, such as "149 EUR, code MO-45"."""
    parts = []
    for attribute, text in cells_of(vocabulary, choice).items():
        if attribute in vocabulary.units:
            parts.append(f"{text} {vocabulary.units[attribute]}")
        else:
            parts.append(f"{attribute} {text}")
    return ", ".join(parts)[:_MOST_DETAIL_CHARACTERS]


def _sentences(rules: list[SourceRule]) -> list[tuple[str, str]]:
    return [(rule.as_written, rule.text[:_MOST_RULE_CHARACTERS]) for rule in rules if rule.as_written]


def _first_tables(rules: list[SourceRule]) -> list[tuple[str, Grid]]:
    tables = []
    for rule in rules:
        if table := RuleTable.of(rule.formula):
            heading = "Allowed combinations" if table.is_allowed else "Forbidden combinations"
            first_rows = table.rows[:GRID_ROWS]
            grid = grid_of(list(table.variables), [list(row) for row in first_rows], len(table.rows))
            tables.append((heading, grid))
        if len(tables) == _MOST_TABLES:
            break
    return tables


def _option_changes(update: OptionUpdate, vocabulary: Vocabulary) -> dict[str, Any]:
    new_values = [
        choice._asdict() | {"details": _details(vocabulary, choice)} for choice in update.new_values
    ]
    first_differences = update.differences[:_MOST_CHANGED_ATTRIBUTES]
    return {
        "new_values": new_values,
        "attributes": [asdict(difference) | difference.choice._asdict() for difference in first_differences],
        "attribute_count": len(update.differences),
        "details": [asdict(change) for change in update.detail_changes[:_MOST_CHANGED_ATTRIBUTES]],
        "detail_count": len(update.detail_changes),
        "retiring": [choice._asdict() for choice in update.retiring],
        "consequences": list(_consequences(update.preview)),
    }


def _consequences(preview: Preview) -> Iterator[str]:
    """Sentences that say what an option update would do to the rules."""
    if not preview.is_known:
        yield "The preview ran out of time, so what this does to the rules is not known."
    yield from preview.notes
    rules_by_outcome = {
        "enter the core": [move.rule for move in preview.entering],
        "leave the core": [move.rule for move in preview.leaving],
        "be approved, so as to stay in force": preview.approved,
    }
    for outcome, rules in rules_by_outcome.items():
        if rules:
            yield f"{rules_named(rules).capitalize()} would {outcome}."
