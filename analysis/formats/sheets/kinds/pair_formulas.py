"""The rule that a relation makes of two cells, each of which may have several options."""

from analysis.formats.sheets.cells.relations import Relation
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.pair_cells import Link, Side
from analysis.language.formulas import And, Formula, Iff, Implies, Not, all_of, any_of
from analysis.names import shown

_ALL = "all"
_ANY = "any"


def formula_of(first: Side, relation: Relation, second: Side) -> Formula | None:
    if relation is Relation.NOTHING:
        return None
    if set(first.options) & set(second.options):
        second.cell.fail("This row has the same option on both sides.")
    match relation:
        case Relation.EXCLUDES:
            return Not(And((as_condition(first), as_condition(second))))
        case Relation.REQUIRED_BY:
            return Implies(as_condition(second), _required(first, is_plainly_all=True))
        case Relation.TOGETHER:
            return Iff(_required(first), _required(second))
        case Relation.REQUIRES_ONE:
            return Implies(as_condition(first), any_of(second.options))
        case _:
            return Implies(
                as_condition(first), _required(second, is_plainly_all=relation is Relation.INCLUDES)
            )


def as_condition(side: Side) -> Formula:
    """The options as a condition. A row holds for each of a list, but `A and B` may mean both at once."""
    if side.link is not Link.AND or side.are_alternatives:
        return any_of(side.options)
    text = shown(side.cell.text)
    if " + " in side.cell.text:
        likely = _ALL
        message = f"{text} is read as all of these together. If it is each of them, put “or” between them."
    else:
        likely = _ANY
        message = f"{text} is read as each of these. If it is all of them together, put “+” between them."
    choices = [(_ANY, "For each of them"), (_ALL, "Only for all of them together")]
    question = Question(f"each {side.cell.text}", f"How does this row hold for {text}?", choices, likely)
    return _joined(side, side.cell.ask(question, message))


def _required(side: Side, *, is_plainly_all: bool = False) -> Formula:
    """The options as what is required. A list may mean all of them, or one."""
    if side.link is Link.AND and side.are_alternatives and len(side.options) > 1:
        side.cell.fail(
            f"No product has all of {shown(side.cell.text)}. If one will do, put “or” between them."
        )
    if side.link is Link.OR or side.are_alternatives:
        return any_of(side.options)
    if side.link is Link.AND or is_plainly_all:
        return all_of(side.options)
    text = shown(side.cell.text)
    choices = [(_ALL, "All of them"), (_ANY, "At least one of them")]
    question = Question(f"required {side.cell.text}", f"Which of {text} are required?", choices)
    message = f"{text} may mean all of these, or one of them. Put “and” or “or” before the last."
    return _joined(side, side.cell.ask(question, message))


def _joined(side: Side, answer: str) -> Formula:
    return all_of(side.options) if answer == _ALL else any_of(side.options)
