"""The live check and the configurator, warm."""

import math
import random
from collections.abc import Iterator

from analysis.names import shown
from benchmarks.app.support.asking import configurator_times, time_live_check
from benchmarks.app.support.client import API, Client
from benchmarks.app.support.options import parse_model_options
from benchmarks.app.support.sites import create_kb, running
from benchmarks.reporting import show_times

_CONFIGURATOR_TRIALS = 6
_PAGE_SIZE = 500
#: Only rules with fewer characters than this are repeated as drafts.
_TOO_LONG_TO_TYPE = 500


def main() -> None:
    options = parse_model_options(__doc__, generated_rules=3_000)
    chance = random.Random(1)
    with running(options.database) as site:
        owner = create_kb(site, options.filename, options.content)
        owner.await_reasons()
        print(options.filename, owner.latest_merge()["counts"])
        time_live_check(owner, _drafts(owner, chance))
        times = configurator_times(owner, chance, trials=_CONFIGURATOR_TRIALS, warming_trials=1)
        show_times("A configurator step (ms)", times, target_seconds=0.5)


def _drafts(client: Client, chance: random.Random) -> Iterator[str]:
    """Yields no end of drafts: fresh rules, repeats of known ones, and special cases of those."""
    domains = _domains(client)
    names = list(domains)
    rules = client.read(f"{API}rules/?page_size={_PAGE_SIZE}")["results"]
    known_texts = [rule["text"] for rule in rules if len(rule["text"]) < _TOO_LONG_TO_TYPE]
    while True:
        pair = chance.sample(names, 2)
        first, second = [f"{shown(name)} = {shown(chance.choice(domains[name]))}" for name in pair]
        known = chance.choice(known_texts)
        drafts = [f"{first} -> {second}", f"{first} excludes {second}", first, known, f"{first} -> ({known})"]
        yield chance.choice(drafts)


def _domains(client: Client) -> dict[str, list[str]]:
    """The values of each variable of the knowledge base."""
    variable_count = client.read(API + "variables/?page_size=1")["count"]
    page_count = math.ceil(variable_count / _PAGE_SIZE)
    domains = {}
    for number in range(1, page_count + 1):
        page = client.read(f"{API}variables/?page_size={_PAGE_SIZE}&page={number}")
        for variable in page["results"]:
            domains[variable["name"]] = variable["values"]
    return domains


if __name__ == "__main__":
    main()
