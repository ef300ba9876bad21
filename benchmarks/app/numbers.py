"""Sums and sentences: a priced model with ten rules about its prices, and the live check on the demo."""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path

from analysis import read_document, write_document
from analysis.language.english import in_english
from analysis.language.formulas import Implies, Is, Not
from analysis.language.quantities import Attributes
from analysis.language.tokens import spell
from analysis.vocabulary import Vocabulary
from benchmarks.app.questions import api_steps, page_steps
from benchmarks.app.support.sites import API, Client, owner_of, running, show_times, verdict

_CHECKS, _WARMING, _TRIALS = 200, 20, 4
_DEMO = Path(__file__).parents[2] / "community_kb" / "operations" / "demo" / "camper.kb"


def price_rules(vocabulary: Vocabulary, budget: int) -> list[str]:
    """Bounds on the whole, on its largest parts, and on parts against each other."""
    attributes, tree = vocabulary.derived(Attributes), vocabulary.structure
    if not (tree and attributes.amounts):
        raise SystemExit("The model needs a feature tree with prices.")
    name = next(iter(attributes.amounts))
    parts = [child for group in tree.groups_of(tree.root) for child in group.children]
    parts.sort(key=lambda part: -len(attributes.total(name, part).amounts))
    whole, (a, b, c, d) = (
        f"total({spell(name)})",
        (f"total({spell(name)}, {spell(part)})" for part in parts[:4]),
    )
    return [
        *(f"{whole} <= {limit}" for limit in (2 * budget, budget)),
        f"{whole} >= {budget // 2}",
        *(f"{part} <= {budget // 4}" for part in (a, b)),
        f"{c} <= {budget}",
        f"{a} + {b} <= {budget // 3}",
        f"{whole} - {d} <= {budget}",
        f"{c} <= {a} + {b} + {budget // 10}",
        f"{d} > {budget // 20} -> {whole} >= {2 * budget // 3}",
    ]


def time_priced(model: Path, budget: int) -> None:
    document = read_document(model.read_bytes(), model.name)
    rules = "\n  ".join(["rules", *price_rules(document.vocabulary, budget)])
    with running("sqlite") as site:
        owner, chance = (
            owner_of(site, "priced.kb", write_document(document, "kb").data + rules.encode()),
            random.Random(1),
        )
        owner.await_rest()
        merge = owner.read(API + "merges/latest/")
        print(f"{model.name}: {merge['counts']} in {merge['seconds']:.1f} s.", end=" ")
        print("Proven within 10 s:", verdict(merge["proven"] and merge["seconds"] <= 10))
        kinds = {"page": page_steps, "API, all variables": api_steps}
        times = {
            name: [it for _ in range(_TRIALS) for it in steps(owner, chance)] for name, steps in kinds.items()
        }
        show_times("A configurator step under the budget (ms)", times, 1)


def sums(chance: random.Random) -> Iterator[str]:
    while True:
        yield f"total(price) <= {chance.randrange(60_000, 120_000)}"
        yield f"if engine = electric then total(weight) + {chance.randrange(400)} <= weight-class"


def sentences(vocabulary: Vocabulary, chance: random.Random) -> Iterator[str]:
    variables = list(vocabulary)
    while True:
        one, other = (Is(it.name, chance.choice(it.values)) for it in chance.sample(variables, 2))
        then = other if chance.random() < 0.5 else Not(other)
        yield in_english(Implies(one, then), vocabulary)


def checks(client: Client, slug: str, texts: Iterator[str]) -> list[float]:
    asked = (
        client.ask("POST", f"/kb/{slug}/check/", {"text": next(texts)}, partial=True)
        for _ in range(_WARMING + _CHECKS)
    )
    replies = list(asked)[_WARMING:]
    if any(b'class="outcome"' not in reply.body for reply in replies):
        raise SystemExit("A draft was not understood.")
    return [reply.seconds for reply in replies]


def time_checks(large: Path) -> None:
    chance, demo = random.Random(1), read_document(_DEMO.read_bytes(), _DEMO.name).vocabulary
    with running("sqlite", "--demo") as site:
        owner = owner_of(site, large.name, large.read_bytes())
        owner.await_rest()
        names = read_document(large.read_bytes(), large.name).vocabulary
        times = {
            "a sum, on the demo": checks(owner, "demo-camper", sums(chance)),
            "a sentence, on the demo": checks(owner, "demo-camper", sentences(demo, chance)),
            f"a sentence, on {large.name}": checks(owner, "bench", sentences(names, chance)),
        }
        show_times("The live check (ms)", times, 0.2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("priced", type=Path, help="a feature model with prices")
    parser.add_argument("large", type=Path, help="a model with many names")
    parser.add_argument("--budget", type=int, default=1500)
    options = parser.parse_args()
    time_priced(options.priced, options.budget)
    time_checks(options.large)


if __name__ == "__main__":
    main()
