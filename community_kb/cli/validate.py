"""`community-kb validate`: judges a file of orders by the rules of a model, and reports on them."""

import argparse
import json
from collections.abc import Iterator
from itertools import islice

from analysis import Analysis, Document, OrderStatus, Problem, Status, Validation, analyze, validate
from analysis.merging.progress import Progress
from analysis.validation import JudgedOrder
from community_kb.cli import exit_codes
from community_kb.cli.files import add_input, blaming, bytes_of, print_lines, read_input, warn
from community_kb.cli.progress import TerminalProgress
from community_kb.cli.report import counted, in_short, spelled_choices

#: Without `--explain`, the report lists only so many causes, unknown values and undecided orders.
_MOST_LISTED = 10
#: And it gives the places of only so many orders for each cause.
_MOST_PLACES = 3
_WHY_LEFT_OUT = {Status.CONFLICT: "contradicts others", Status.HELD: "was too hard to check"}


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    with TerminalProgress() as progress:
        with blaming(options.file):
            analysis = analyze(read_input(options), prefer=options.prefer, progress=progress)
        _warn_of_rules_left_out(options.file, analysis)
        with blaming(options.orders):
            validation = validate(analysis, bytes_of(options.orders))
        warn(options.orders, validation.warnings)
        if options.explain and options.json:
            _find_all_reasons(validation, progress)
    if options.json:
        print(json.dumps(_as_json(validation, analysis.document.rule_ids(), explain=options.explain)))
    else:
        print_lines(_as_text(options.orders, validation, analysis.document, in_full=options.explain))
    if validation.counts["possible"] < validation.counts["rows"]:
        return exit_codes.CHECK_FAILED
    return exit_codes.SUCCESS


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="community-kb validate",
        description="Judge each order in a sheet by the rules of a model.",
        epilog="Exits with 0 if all orders are possible, with 1 if not, and with 2 on bad input.",
    )
    add_input(parser, "MODEL")
    parser.add_argument(
        "orders", metavar="ORDERS", help="a CSV, TSV or XLSX sheet headed by variables, codes or sections"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a report")
    parser.add_argument("--explain", action="store_true", help="give the reasons for every forbidden order")
    return parser


def _warn_of_rules_left_out(path: str, analysis: Analysis) -> None:
    for status, fault in _WHY_LEFT_OUT.items():
        message = f"This rule {fault}, so no order is judged by it."
        indexes = analysis.result.having(status)[:_MOST_LISTED]
        warn(path, [Problem(message, analysis.document.rules[index].line) for index in indexes])


def _orders_with(validation: Validation, status: OrderStatus) -> list[JudgedOrder]:
    return [order for order in validation.orders if order.status is status]


def _find_all_reasons(validation: Validation, progress: Progress) -> None:
    """Does the slow searches while the progress bar is up. The validation keeps what they find."""
    forbidden = _orders_with(validation, OrderStatus.FORBIDDEN)
    for done, order in enumerate(forbidden):
        progress("Finding the reasons", done, len(forbidden))
        validation.obstacle_to(order)


def _as_json(validation: Validation, rule_ids: list[str], *, explain: bool) -> dict[str, object]:
    orders = []
    for order in validation.orders:
        entry: dict[str, object] = {"row": order.row, "id": order.id, "status": order.status.value}
        because = validation.because(order) if explain else None
        if because is not None:
            entry["because"] = [rule_ids[index] for index in because]
        if order.sheet:
            entry["sheet"] = order.sheet
        orders.append(entry)
    return {**validation.counts, "orders": orders}


def _as_text(path: str, validation: Validation, model: Document, *, in_full: bool) -> Iterator[str]:
    counts = validation.counts
    yield f"{path}: {counted(counts['rows'], 'order')}"
    for status in OrderStatus:
        if counts[status]:
            yield f"  {counts[status]:>9,} {status}"
    yield from _forbidden_section(validation, model, in_full=in_full)

    unknown = [
        f"{spelled_choices([choice])}: {counted(count, 'order')}"
        for choice, count in validation.unknown_values()
    ]
    yield from _section("Values that the model does not have", unknown, "value", in_full=in_full)
    undecided = [_place(order) for order in _orders_with(validation, OrderStatus.UNDECIDED)]
    yield from _section("Too hard to decide in time", undecided, "row", in_full=in_full)


def _forbidden_section(validation: Validation, model: Document, *, in_full: bool) -> Iterator[str]:
    """The forbidden orders, grouped by the values at fault, each group with the rules that forbid it."""
    # One row of the sheet can stand for several orders, and the weights count those.
    unlisted_weight = validation.counts["forbidden"]
    if unlisted_weight == 0:
        return
    yield "\nForbidden"
    rule_ids = model.rule_ids()
    # This is a generator, and each cause costs solver calls. So only the listed causes are worked out.
    causes = validation.causes()
    for obstacle, orders in islice(causes, None if in_full else _MOST_LISTED):
        weight = sum(order.count for order in orders)
        unlisted_weight -= weight
        cause = spelled_choices(obstacle.choices) if obstacle else "No reasons were found in time"
        yield f"  {cause}: {counted(weight, 'order')}, in {_places(orders, in_full=in_full)}"
        if obstacle:
            for index in sorted(obstacle.rules):
                yield f"      {rule_ids[index]}: {in_short(model.rules[index].text)}"
            for sentence in obstacle.tree:
                yield f"      {sentence}"
    if unlisted_weight:
        yield _and_more(unlisted_weight, "order")


def _section(heading: str, items: list[str], noun: str, *, in_full: bool) -> Iterator[str]:
    if not items:
        return
    yield f"\n{heading}"
    listed = items if in_full else items[:_MOST_LISTED]
    for item in listed:
        yield f"  {item}"
    if len(listed) < len(items):
        yield _and_more(len(items) - len(listed), noun)


def _and_more(number: int, noun: str) -> str:
    rest = counted(number, f"more {noun}")
    return f"  and {rest}. --explain lists them all."


def _places(orders: list[JudgedOrder], *, in_full: bool) -> str:
    listed = orders if in_full else orders[:_MOST_PLACES]
    places = [_place(order) for order in listed]
    if len(listed) < len(orders):
        places.append("…")
    return ", ".join(places)


def _place(order: JudgedOrder) -> str:
    place = f"{order.sheet} row {order.row}".strip()
    return f"{place} ({order.id})" if order.id else place
