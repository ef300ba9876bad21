"""`community-kb convert`."""

import argparse
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path

from analysis import Analysis, Document, InputError, Problem, Status, analyze, write_document
from analysis.formats import WRITERS, Review, SourceRule
from analysis.formats.notices import about
from analysis.language.english import listed
from analysis.merging.terms import Progress
from analysis.questions.explanation import Explanation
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
    with blaming(options.file), TerminalProgress() as progress:
        document = read_input(options)
        notices: list[str] = []
        if options.core or WRITERS[key].is_report:
            analysis = analyze(document, prefer=options.prefer, progress=progress)
            document, notices = _merged(analysis, progress, core=options.core, report=WRITERS[key].is_report)
        written = write_document(document, key)
    with blaming(options.out), cleaning_up_first():
        _save(Path(options.out), written.data)
    for notice in (*notices, *written.notices):
        print(f"{options.out}: note: {notice}", file=sys.stderr)
    return 0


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
    raise InputError(Problem(f"The name of the file to write must end in {listed(list(_FORMATS), 'or')}."))


def _merged(
    analysis: Analysis, progress: Progress, *, core: bool, report: bool
) -> tuple[Document, list[str]]:
    document, result = analysis.document, analysis.result
    ids, notices = document.rule_ids(), [] if result.proven else [_NOT_PROVEN]
    document = replace(document, description=" ".join([document.description, *notices]).strip())
    if report:
        explanations = explain(analysis, () if core else SET_ASIDE, progress)
        rules = (_reviewed(analysis, at, explanations.get(at, Explanation()), ids) for at in range(len(ids)))
        document = replace(document, rules=tuple(rules))
    if core:
        document = document.keeping(result.having(Status.CORE) + result.having(Status.LOCKED))
        notices.append(f"The core keeps {len(document.rules):,} of {len(ids):,} rules.")
        conflicts = [ids[at] for at in sorted(result.having(Status.CONFLICT))]
        notices += about("Rules that contradict preferred ones are left out", conflicts)
    return document, notices


def _reviewed(analysis: Analysis, index: int, explanation: Explanation, ids: list[str]) -> SourceRule:
    rule = analysis.document.rules[index]
    # Any other status would make the rule an approved one when the sheet is imported.
    status = analysis.result.verdicts[index].status if rule.approved else Status.WAITING
    because = ", ".join(ids[other] for other in sorted(explanation.because or ()))
    reasons = f"{remark_on(analysis, index, explanation)} {because}".strip()
    return replace(rule, label=ids[index], review=Review(status.value, reasons=reasons))


def _save(path: Path, data: bytes) -> None:
    """A file that is there already stays whole until the new one is."""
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
