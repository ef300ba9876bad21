"""What a preview shows of an import.

It is stored as JSON in `Import.report`, where the API and the preview's templates read it by these names.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from analysis import Problem
from analysis.formats.document import SourceRule
from analysis.formats.sheets.interview import GRID_ROWS, Finding, Grid, grid_of
from analysis.language.tables import RuleTable
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import cells_of
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.trials import Preview
from community_kb.proposals.models import Standing
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer.earlier.summary import Summary
from community_kb.transfer.import_plan import ImportPlan, standing_of
from community_kb.transfer.option_update import OptionUpdate
from community_kb.transfer.product_outline import ProductOutline, State, outline_of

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
    #: How many options each sheet lists, with a grid's models.
    options_by_sheet: dict[str, int] = field(default_factory=dict)
    #: The sentences, each with the rule that it was read as. Empty if the sheets list their own.
    sentences: list[tuple[str, str]] = field(default_factory=list)
    #: The first rules that are tables, each with a heading. Empty if the sheets show their own grids.
    tables: list[tuple[str, Grid]] = field(default_factory=list)
    #: How each sheet of a spreadsheet was read.
    sheets: list[Finding] = field(default_factory=list)
    #: How a spreadsheet relates to those that were imported before.
    earlier: Summary | None = None

    @classmethod
    def of(cls, plan: ImportPlan, sheets: list[Finding], kb: KnowledgeBase | None) -> "Report":
        """`kb` is `None` if the plan makes a new knowledge base."""
        standings = [standing_of(rule) for rule in plan.rules]
        readings = _readings(plan, sheets)
        options_by_sheet = plan.document.options_by_sheet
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
            options_by_sheet={name: len(set(options)) for name, options in options_by_sheet.items()},
            warnings=plan.warnings,
            options=_option_changes(plan.update, plan.vocabulary) if plan.update else None,
            product=_product(plan, sheets, kb),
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


def _product(plan: ImportPlan, sheets: list[Finding], kb: KnowledgeBase | None) -> ProductOutline:
    names = set(plan.touched)
    for options in plan.document.options_by_sheet.values():
        names.update(option.variable for option in options)
    return outline_of(
        plan.vocabulary,
        names,
        states=_states_of_options(plan, kb) if kb and names else {},
        rules=plan.document.rules,
        most_options=_MOST_OPTIONS_OF_SHEETS if sheets else _MOST_OPTIONS,
    )


def _states_of_options(plan: ImportPlan, kb: KnowledgeBase) -> dict[Choice, State]:
    states = dict.fromkeys(retirements_in(kb), State.RETIRED)
    for name in plan.new_variables:
        for value in plan.vocabulary[name].values:
            states[Choice(name, value)] = State.NEW
    if plan.update:
        states |= dict.fromkeys(plan.update.new_values, State.NEW)
        states |= dict.fromkeys(plan.update.retiring, State.DROPPED)
    return states


def _readings(plan: ImportPlan, sheets: list[Finding]) -> list[str]:
    """Sentences and footnotes have their own rows in the preview, and tables their grids."""
    if not sheets:
        return []
    of_tables = {sheet.name for sheet in sheets if sheet.grid}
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
