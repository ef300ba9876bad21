"""`community-kb validate`."""

import argparse
import json
from collections.abc import Iterator, Sequence
from itertools import islice

from analysis import Analysis, OrderStatus, Problem, Status, Validation, analyze, validate
from analysis.language.tokens import spell
from analysis.merging.terms import Progress
from analysis.validation import JudgedOrder
from analysis.vocabulary import Choice
from community_kb.cli.files import add_input, blaming, bytes_of, print_lines, read_input, warn
from community_kb.cli.progress import TerminalProgress
from community_kb.cli.report import counted, in_short

#: Without `--explain`, the report lists only so many of a kind.
_LISTED = 10


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    with TerminalProgress() as progress:
        with blaming(options.file):
            analysis = analyze(read_input(options), prefer=options.prefer, progress=progress)
        _warn_of_rules_left_out(options.file, analysis)
        with blaming(options.orders):
            found = validate(analysis, bytes_of(options.orders))
        warn(options.orders, found.warnings)
        if options.explain and options.json:
            _explain_all(found, progress)
    if options.json:
        print(json.dumps(_as_json(found, analysis.document.rule_ids(), explain=options.explain)))
    else:
        print_lines(_as_text(options.orders, found, analysis, None if options.explain else _LISTED))
    return int(found.counts["possible"] < found.counts["rows"])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="community-kb validate",
        description="Judge each order in a sheet by the rules of a model.",
        epilog="Exits with 0 if all orders are possible, with 1 if not, and with 2 on bad input.",
    )
    add_input(parser, "MODEL")
    parser.add_argument(
        "orders", metavar="ORDERS", help="a CSV, TSV or XLSX sheet with variables as its header"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a report")
    parser.add_argument("--explain", action="store_true", help="give the reasons for every forbidden order")
    return parser


def _warn_of_rules_left_out(path: str, analysis: Analysis) -> None:
    faults = {Status.CONFLICT: "contradicts others", Status.HELD: "was too hard to check"}
    for status, fault in faults.items():
        lines = [analysis.document.rules[index].line for index in analysis.result.having(status)]
        warn(
            path,
            [Problem(f"This rule {fault}, so no order is judged by it.", line) for line in lines[:_LISTED]],
        )


def _having(found: Validation, status: OrderStatus) -> list[JudgedOrder]:
    return [order for order in found.orders if order.status is status]


def _explain_all(found: Validation, progress: Progress) -> None:
    forbidden = _having(found, OrderStatus.FORBIDDEN)
    for done, order in enumerate(forbidden):
        progress("Finding the reasons", done, len(forbidden))
        found.obstacle_to(order)


def _as_json(found: Validation, ids: list[str], *, explain: bool) -> dict[str, object]:
    orders = []
    for order in found.orders:
        entry: dict[str, object] = {"row": order.row, "id": order.id, "status": order.status.value}
        if explain and (because := found.because(order)) is not None:
            entry["because"] = [ids[index] for index in because]
        orders.append(entry | ({"sheet": order.sheet} if order.sheet else {}))
    return {**found.counts, "orders": orders}


def _as_text(path: str, found: Validation, analysis: Analysis, most: int | None) -> Iterator[str]:
    counts, rules, ids = found.counts, analysis.document.rules, analysis.document.rule_ids()
    yield f"{path}: {counted(counts['rows'], 'order')}"
    yield from (f"  {counts[status]:>9,} {status}" for status in OrderStatus if counts[status])
    if left := counts["forbidden"]:
        yield "\nForbidden"
    for obstacle, orders in islice(found.causes(), most):
        weight = sum(order.count for order in orders)
        left -= weight
        cause = _spelled(obstacle.choices) if obstacle else "No reasons were found in time"
        places = ", ".join(map(_place, orders[: most and 3])) + ", …" * bool(most and len(orders) > 3)
        yield f"  {cause}: {counted(weight, 'order')}, in {places}"
        if obstacle:
            yield from (
                f"      {ids[index]}: {in_short(rules[index].text)}" for index in sorted(obstacle.rules)
            )
            yield from (f"      {sentence}" for sentence in obstacle.tree)
    if left:
        yield f"  and {counted(left, 'more order')}. --explain lists them all."
    if unknown := found.unknown_values():
        yield "\nValues that the model does not have"
    yield from (f"  {_spelled([choice])}: {counted(count, 'order')}" for choice, count in unknown[:most])
    yield from _rest(unknown, most, "value")
    if undecided := _having(found, OrderStatus.UNDECIDED):
        yield "\nToo hard to decide in time"
    yield from (f"  {_place(order)}" for order in undecided[:most])
    yield from _rest(undecided, most, "row")


def _rest(items: Sequence[object], most: int | None, noun: str) -> Iterator[str]:
    if most is not None and len(items) > most:
        yield f"  and {counted(len(items) - most, f'more {noun}')}. --explain lists them all."


def _place(order: JudgedOrder) -> str:
    place = f"{order.sheet} row {order.row}".strip()
    return place + f" ({order.id})" * bool(order.id)


def _spelled(choices: Sequence[Choice]) -> str:
    return ", ".join(f"{spell(variable)} = {spell(value)}" for variable, value in choices)
