"""Reading a named file, and telling the terminal what is wrong with it."""

import sys
from collections.abc import Iterable
from pathlib import Path

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.formats import read_document
from analysis.formats.document import Document

BAD_INPUT = 2


def read_file(path: str) -> Document:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Problem(f"The file cannot be read: {error.strerror}.")) from None
    document = read_document(data, path)
    complain(path, document.warnings, "warning: ")
    return document


def complain(path: str, problems: Iterable[Problem], kind: str = "") -> None:
    for problem in problems:
        print(f"{path}:{problem.line}:{problem.column}: {kind}{problem.message}", file=sys.stderr)
