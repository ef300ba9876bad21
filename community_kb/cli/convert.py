"""`community-kb convert`: writes a file, or only its core, in another format."""

import argparse
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path

from analysis import Analysis, Document, InputError, Problem, Status, analyze, write_document
from analysis.formats import WRITERS, Review, SourceRule
from analysis.formats.notices import about
from analysis.merging.progress import Progress
from analysis.names import listed
from analysis.questions.explanation import Explanation
from community_kb.cli import exit_codes
from community_kb.cli.files import add_input, blaming, read_input
from community_kb.cli.interrupts import cleaning_up_first
from community_kb.cli.progress import TerminalProgress
from community_kb.cli.report import SET_ASIDE, explain, remark_on

_FORMATS = {writer.ending: key for key, writer in WRITERS.items()} | {".cnf": "dimacs"}
_NOT_PROVEN = (
    "Not proven: the solver ran out of time on some rules, so the core may not be minimal or complete."
)


def run(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    with blaming(options.out):
        key = _format_of(options.out)
    is_report = WRITERS[key].is_report
    with blaming(options.file), TerminalProgress() as progress:
        document = read_input(options)
        notices: list[str] = []
        if options.core or is_report:
            analysis = analyze(document, prefer=options.prefer, progress=progress)
            document, notices = _merged(analysis, progress, only_core=options.core, is_report=is_report)
        written = write_document(document, key)
    with blaming(options.out), cleaning_up_first():
        _save(Path(options.out), written.data)
    for notice in (*notices, *written.notices):
        print(f"{options.out}: note: {notice}", file=sys.stderr)
    return exit_codes.SUCCESS


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="community-kb convert",
        description="Write a file in another format. A spreadsheet also gets each rule's status and reasons.",
        epilog="What is renamed, added or left out is noted on standard error. Exits with 2 on bad input.",
    )
    add_input(parser, "IN")
    parser.add_argument("out", metavar="OUT", help=f"its ending sets the format: {', '.join(_FORMATS)}")
    parser.add_argument("--core", action="store_true", help="write only the core and the locked rules")
    return parser


def _format_of(path: str) -> str:
    if key := _FORMATS.get(Path(path).suffix.lower()):
        return key
    endings = listed(list(_FORMATS), "or")
    raise InputError(Problem(f"The name of the file to write must end in {endings}."))


def _merged(
    analysis: Analysis, progress: Progress, *, only_core: bool, is_report: bool
) -> tuple[Document, list[str]]:
    """The document to write after an analysis, and the notices about it for standard error.

    `is_report` is true for a format that shows each rule's status and reasons, as a spreadsheet does.
    """
    document = analysis.document
    result = analysis.result
    notices = [] if result.proven else [_NOT_PROVEN]
    # The file itself says so too, for whoever gets it without the notices.
    description = " ".join([document.description, *notices]).strip()
    document = replace(document, description=description)
    if is_report:
        explanations = {} if only_core else explain(analysis, SET_ASIDE, progress)
        document = replace(document, rules=_reviewed_rules(analysis, explanations))
    if only_core:
        document = document.keeping(result.having(Status.CORE) + result.having(Status.LOCKED))
        ids = analysis.document.rule_ids()
        conflicts = [ids[index] for index in sorted(result.having(Status.CONFLICT))]
        notices.append(f"The core keeps {len(document.rules):,} of {len(ids):,} rules.")
        notices += about("Rules that contradict preferred ones are left out", conflicts)
    return document, notices


def _reviewed_rules(analysis: Analysis, explanations: dict[int, Explanation]) -> tuple[SourceRule, ...]:
    """Each rule with its status and reasons. The reasons cite rules by id, so each id becomes the label."""
    ids = analysis.document.rule_ids()
    rules = []
    for index, rule in enumerate(analysis.document.rules):
        # An unapproved rule is written as waiting. With a status such as "core", importing the sheet again
        # would approve it.
        status = analysis.result.verdicts[index].status if rule.approved else Status.WAITING
        explanation = explanations.get(index, Explanation())
        because = ", ".join(ids[other] for other in sorted(explanation.because or ()))
        reasons = f"{remark_on(analysis, index, explanation)} {because}".strip()
        rules.append(replace(rule, label=ids[index], review=Review(status.value, reasons=reasons)))
    return tuple(rules)


def _save(path: Path, data: bytes) -> None:
    """Writes a temporary file and renames it, so that an existing file is never left half overwritten."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".community-kb-{os.getpid()}.tmp")
    try:
        file = draft.open("xb")
        try:
            with file:
                file.write(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(Problem(f"The file cannot be written: {error.strerror}.")) from None
