"""`community-kb analyze`."""

import argparse
import io
import json
import sys
import time

from analysis import Algorithm, Analysis, InputError, Status, analyze
from analysis.merging.terms import Progress
from analysis.questions.explanation import Explanation
from community_kb.cli.files import BAD_INPUT, complain, read_file
from community_kb.cli.progress import TerminalProgress
from community_kb.cli.report import as_json, as_text


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        with TerminalProgress() as progress:
            start = time.perf_counter()
            document = read_file(options.file)
            reading = time.perf_counter() - start
            algorithm = Algorithm(options.algorithm)
            analysis = analyze(document, prefer=options.prefer, algorithm=algorithm, progress=progress)
            explanations = _explain(analysis, options, progress)
    except InputError as error:
        complain(options.file, error.problems)
        return BAD_INPUT
    if options.json:
        print(json.dumps(as_json(analysis, explanations, reading)))
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        print("\n".join(as_text(options.file, analysis, explanations)))
    return int(options.check and not _is_clean(analysis))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="community-kb analyze",
        description="Find the rules of a file that say everything, with none to spare.",
        epilog="Exits with 0, with 1 if --check finds something, and with 2 on bad input.",
    )
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a report")
    parser.add_argument("--explain", action="store_true", help="add each rule's witness or reasons")
    parser.add_argument(
        "--check", action="store_true", help="fail on a redundant, conflicting or undecided rule"
    )
    parser.add_argument(
        "--prefer", choices=["first", "last"], default="first", help="which rules stay, given the choice"
    )
    parser.add_argument(
        "--algorithm",
        choices=[algorithm.value for algorithm in Algorithm],
        default=Algorithm.COREDIAG.value,
        help="all give the same core; textbook and sequential are the paper's, with no shortcuts",
    )
    return parser


def _explain(analysis: Analysis, options: argparse.Namespace, progress: Progress) -> dict[int, Explanation]:
    """The report always gives reasons. Witnesses, and anything in JSON, are for `--explain`."""
    result = analysis.result
    if options.explain:
        wanted = list(result.verdicts)
    else:
        wanted = [] if options.json else result.having(Status.REDUNDANT) + result.having(Status.CONFLICT)
    explanations = {}
    for done, rule in enumerate(wanted):
        progress("Finding the reasons", done, len(wanted))
        explanations[rule] = analysis.explain(rule)
    return explanations


def _is_clean(analysis: Analysis) -> bool:
    verdicts = analysis.result.verdicts.values()
    return analysis.result.proven and all(
        verdict.status in (Status.CORE, Status.LOCKED) for verdict in verdicts
    )
