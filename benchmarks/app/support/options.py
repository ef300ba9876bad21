"""The command line that several benchmarks share: a model file, or else a generated one, and a database."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from benchmarks.app.support.made_up_product import MadeUpProduct
from benchmarks.app.support.sites import DATABASES

_RULES_PER_FACT = 10
_RULES_PER_VARIABLE = 50
_FEWEST_VARIABLES = 40


@dataclass(frozen=True)
class ModelOptions:
    filename: str
    content: bytes
    database: str


def parse_model_options(description: str | None, *, generated_rules: int) -> ModelOptions:
    """Reads the command line. If it names no file, a model with so many rules is generated."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("file", nargs="?", type=Path, help=f"default: {generated_rules:,} generated rules")
    parser.add_argument("--database", choices=DATABASES, default="sqlite")
    options = parser.parse_args()
    if options.file is None:
        return ModelOptions("generated.kb", _generated_model(generated_rules), options.database)
    try:
        return ModelOptions(options.file.name, options.file.read_bytes(), options.database)
    except OSError as error:
        parser.error(f"{options.file}: {error.strerror}")


def _generated_model(rules: int) -> bytes:
    variables = max(rules // _RULES_PER_VARIABLE, _FEWEST_VARIABLES)
    product = MadeUpProduct(variables=variables, facts=rules // _RULES_PER_FACT)
    return product.crowd_file(rules)
