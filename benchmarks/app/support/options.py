"""The model that a benchmark runs on: a file, or else a generated one."""

import argparse
from dataclasses import dataclass
from pathlib import Path

from benchmarks.app.support.made_up_product import Product
from benchmarks.app.support.sites import DATABASES


@dataclass(frozen=True)
class Model:
    name: str
    content: bytes
    database: str

    @classmethod
    def from_arguments(cls, description: str | None, rules: int) -> "Model":
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("file", nargs="?", type=Path, help=f"default: {rules:,} generated rules")
        parser.add_argument("--database", choices=DATABASES, default=DATABASES[0])
        options = parser.parse_args()
        if options.file is None:
            product = Product(variables=max(rules // 50, 40), facts=rules // 10)
            return cls("generated.kb", product.file(product.crowd(rules)), options.database)
        try:
            return cls(options.file.name, options.file.read_bytes(), options.database)
        except OSError as error:
            parser.error(f"{options.file}: {error.strerror}")
