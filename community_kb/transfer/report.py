"""What a preview shows of an import. It is stored as JSON."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from itertools import islice
from typing import Any

from analysis import Problem
from analysis.formats.document import SourceRule
from analysis.formats.sheets.interview import GRID_ROWS, Finding, Grid, grid_of
from analysis.language.tables import RuleTable
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import cells_of
from community_kb.merging.status_sentences import rules_named
from community_kb.moderation.trials import Preview
from community_kb.proposals.models import Standing
from community_kb.transfer.import_plan import ImportPlan, standing_of

_SAMPLES, _TABLES, _SENTENCES, _VARIABLES, _VALUES, _CHANGES = 5, 5, 50, 60, 30, 500


@dataclass(frozen=True)
class Report:
    variables: int = 0
    new_variables: int = 0
    has_tree: bool = False
    rules: int = 0
    skipped: int = 0
    locked: int = 0
    approved: int = 0
    proposed: int = 0
    samples: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    #: For a file of orders, the fields of `OrdersReport`.
    orders: dict[str, Any] | None = None
    #: For an option list that changes variables which are there already.
    options: dict[str, Any] | None = None
    #: The first new variables, sentences and tables, as they were read.
    first_variables: list[dict[str, Any]] = field(default_factory=list)
    sentences: list[tuple[str, str]] = field(default_factory=list)
    tables: list[tuple[str, Grid]] = field(default_factory=list)
    sheets: list[Finding] = field(default_factory=list)

    @classmethod
    def of(cls, plan: ImportPlan, sheets: Iterable[Finding] = ()) -> "Report":
        standings, sheets = [standing_of(rule) for rule in plan.rules], list(sheets)
        sentences = ((rule.sentence, rule.text[:300]) for rule in plan.rules if rule.sentence)
        return cls(
            variables=len(plan.document.vocabulary),
            new_variables=len(plan.new_variables),
            has_tree=plan.document.vocabulary.structure is not None,
            rules=len(plan.document.rules),
            skipped=len(plan.document.rules) - len(plan.rules),
            locked=standings.count(Standing.LOCKED),
            approved=standings.count(Standing.APPROVED),
            proposed=standings.count(Standing.OPEN),
            samples=[rule.text[:300] for rule in plan.rules[:_SAMPLES]],
            warnings=plan.warnings,
            options=_update(plan),
            first_variables=[_variable(plan.vocabulary, name) for name in plan.new_variables[:_VARIABLES]],
            sentences=list(islice(sentences, _SENTENCES)),
            tables=[] if any(sheet.grid for sheet in sheets) else list(islice(_tables(plan.rules), _TABLES)),
            sheets=sheets,
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def _variable(vocabulary: Vocabulary, name: str) -> dict[str, Any]:
    values = vocabulary[name].values
    some = [(value, _details(vocabulary, Choice(name, value))) for value in values[:_VALUES]]
    return {"name": name, "values": some, "more": len(values) - len(some)}


def _details(vocabulary: Vocabulary, choice: Choice) -> str:
    cells, units = cells_of(vocabulary, choice), vocabulary.units
    return ", ".join(
        f"{text} {units[name]}" if name in units else f"{name} {text}" for name, text in cells.items()
    )[:120]


def _tables(rules: Iterable[SourceRule]) -> Iterator[tuple[str, Grid]]:
    for table in filter(None, (RuleTable.of(rule.formula) for rule in rules)):
        grid = grid_of(list(table.variables), [list(row) for row in table.rows[:GRID_ROWS]], len(table.rows))
        yield "Allowed combinations" if table.is_allowed else "Forbidden combinations", grid


def _update(plan: ImportPlan) -> dict[str, Any] | None:
    if not (update := plan.update):
        return None
    return {
        "new_values": [it._asdict() | {"details": _details(plan.vocabulary, it)} for it in update.new_values],
        "attributes": [
            asdict(difference) | difference.choice._asdict() for difference in update.differences[:_CHANGES]
        ],
        "attribute_count": len(update.differences),
        "retiring": [choice._asdict() for choice in update.retiring],
        "consequences": list(_consequences(update.preview)),
    }


def _consequences(preview: Preview) -> Iterator[str]:
    if not preview.is_known:
        yield "The preview ran out of time, so what this does to the rules is not known."
    yield from preview.notes
    moves = {"enter the core": preview.entering, "leave the core": preview.leaving}
    for what, rules in {
        **{key: [it.rule for it in some] for key, some in moves.items()},
        "be approved, so as to stay in force": preview.approved,
    }.items():
        if rules:
            yield f"{rules_named(rules).capitalize()} would {what}."
