"""The manual's examples work."""

import re
from pathlib import Path

import pytest

import analysis
from tests.support.logic import kb

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


def test_the_kb_files():
    assert [len(kb(text).rules) for text in blocks("rule-language.md", "kb")] == [5, 1, 1, 1]


def test_the_python_example():
    [example] = blocks("library.md", "python")
    exec(example, names := {})
    assert len(names["core"].rules) == 1


@pytest.mark.parametrize(
    ("function", "option"), [("analyze", "prefer"), ("analyze", "algorithm"), ("write_document", "key")]
)
def test_an_unknown_option_is_refused(function, option):
    with pytest.raises(ValueError, match="'First'"):
        getattr(analysis, function)(kb("structure\n a"), **{option: "First"})


def test_the_public_names_are_the_documented_ones():
    page = (DOCS / "library.md").read_text("utf-8").partition("## Python")[2]
    assert sorted(re.findall(r"^\| `(\w+)", page, re.MULTILINE)) == sorted(analysis.__all__)


def test_the_architecture_lists_every_package_of_the_app():
    section = (
        (DOCS / "architecture.md").read_text("utf-8").partition("## `community_kb/`")[2].partition("\n## ")[0]
    )
    first_cells = re.findall(r"^\| (`.*?`) \|", section, re.MULTILINE)
    listed = re.findall(r"\w+", " ".join(first_cells))
    packages = [path.parent.name for path in DOCS.parent.glob("community_kb/*/__init__.py")]
    assert sorted(listed) == sorted(packages)


def test_the_files_that_the_architecture_names_exist():
    page = (DOCS / "architecture.md").read_text("utf-8")
    paths = re.findall(r"`((?:analysis|community_kb|docs|static|templates|tests)/[\w/.]+)`", page)
    assert len(paths) > 20
    assert [path for path in paths if not (DOCS.parent / path).exists()] == []
