"""Reading a named file, and telling the terminal what is wrong with it."""

import argparse
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis import Document, InputError, Problem, limits, read_document
from analysis.vocabulary import Vocabulary

BAD_INPUT = 2


def add_input(parser: argparse.ArgumentParser, name: str) -> None:
    parser.add_argument(
        "file", metavar=name, help="a .kb file, a feature model, DIMACS, XCSP or a spreadsheet"
    )
    parser.add_argument("--variables", metavar="FILE", help="the variables, for a file that declares none")
    parser.add_argument(
        "--prefer", choices=["first", "last"], default="first", help="which rules stay, given the choice"
    )


def read_input(options: argparse.Namespace) -> Document:
    if options.variables is None:
        return _read(options.file, None)
    lender = _read(options.variables, None)
    if locked := next((rule for rule in lender.rules if rule.locked), None):
        fault = "Only the variables and the tree of this file are used, not its locked rules."
        warn(options.variables, [Problem(fault, locked.line)])
    document = _read(options.file, lender.vocabulary)
    if document.vocabulary is not lender.vocabulary:
        warn(
            options.file,
            [Problem("This file declares its own variables, which count before those of --variables.")],
        )
    return document


def _read(path: str, vocabulary: Vocabulary | None) -> Document:
    with blaming(path):
        document = read_document(bytes_of(path), path, vocabulary)
    warn(path, document.warnings)
    return document


def bytes_of(path: str) -> bytes:
    """One byte too many is enough for a reader to refuse the file."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Problem(f"The file cannot be read: {error.strerror}.")) from None


def print_lines(lines: Iterable[str]) -> None:
    """What the terminal's encoding lacks is spelled out."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    print("\n".join(lines))


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Bad input ends the command, with its problems placed in this file."""
    try:
        yield
    except InputError as error:
        _say(path, error.problems, "")
        raise SystemExit(BAD_INPUT) from None
    except MemoryError:
        _say(path, [Problem("This file needs more memory than there is.")], "")
        raise SystemExit(BAD_INPUT) from None


def warn(path: str, problems: Iterable[Problem]) -> None:
    _say(path, problems, "warning: ")


def _say(path: str, problems: Iterable[Problem], kind: str) -> None:
    for problem in problems:
        print(f"{path}:{problem.line}:{problem.column}: {kind}{problem.message}", file=sys.stderr)
