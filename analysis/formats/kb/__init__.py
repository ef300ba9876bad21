"""The `.kb` file, which is the product's own format. docs/rule-language.md describes it."""

from analysis.formats.kb.reader import read_kb, read_variables
from analysis.formats.kb.writer import write_kb

__all__ = ["read_kb", "read_variables", "write_kb"]
