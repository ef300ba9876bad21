"""`community-kb analyze`: finds the core of a file's rules, and reports on each rule."""

import argparse
import json
import time

from analysis import Algorithm, Analysis, Status, analyze
from community_kb.cli import exit_codes
from community_kb.cli.files import add_input, blaming, print_lines, read_input
from community_kb.cli.progress import TerminalProgress
from community_kb.cli.report import SET_ASIDE, as_json, as_text, explain


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    with blaming(options.file), TerminalProgress() as progress:
        start = time.perf_counter()
        document = read_input(options)
        reading_seconds = time.perf_counter() - start
        algorithm = Algorithm(options.algorithm)
        analysis = analyze(document, prefer=options.prefer, algorithm=algorithm, progress=progress)
        explanations = explain(analysis, _statuses_to_explain(options), progress)
    if options.json:
        print(json.dumps(as_json(analysis, explanations, reading_seconds)))
    else:
        print_lines(as_text(options.file, analysis, explanations))
    if options.check and not _is_clean(analysis):
        return exit_codes.CHECK_FAILED
    return exit_codes.SUCCESS


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="community-kb analyze",
        description="Find the rules of a file that say everything, with none to spare.",
        epilog="Exits with 0, with 1 if --check finds something, and with 2 on bad input.",
    )
    add_input(parser, "FILE")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a report")
    parser.add_argument("--explain", action="store_true", help="add each rule's witness or reasons")
    parser.add_argument(
        "--check", action="store_true", help="fail on a redundant, conflicting or undecided rule"
    )
    parser.add_argument(
        "--algorithm",
        choices=[algorithm.value for algorithm in Algorithm],
        default=Algorithm.COREDIAG.value,
        help="all give the same core; textbook and sequential are the paper's, with no shortcuts",
    )
    return parser


def _statuses_to_explain(options: argparse.Namespace) -> tuple[Status, ...]:
    """The report always gives reasons. Witnesses, and anything in JSON, come only with `--explain`."""
    if options.explain:
        return tuple(Status)
    return () if options.json else SET_ASIDE


def _is_clean(analysis: Analysis) -> bool:
    statuses = {verdict.status for verdict in analysis.result.verdicts.values()}
    return analysis.result.proven and statuses <= {Status.CORE, Status.LOCKED}
