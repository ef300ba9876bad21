"""The live check and the configurator, warm."""

import html
import json
import random
import re
from collections import Counter
from collections.abc import Iterator
from urllib.parse import urlencode

from analysis.names import shown
from benchmarks.app.support.options import Model
from benchmarks.app.support.sites import API, KB, Client, owner_of, running, show_times

_CHECKS, _WARMING, _TRIALS, _STEPS = 300, 20, 6, 10
_Domains = dict[str, list[str]]


def domains_of(client: Client) -> _Domains:
    pages = -(-client.read(API + "variables/?page_size=1")["count"] // 500)
    listed = (client.read(f"{API}variables/?page_size=500&page={n + 1}")["results"] for n in range(pages))
    return {found["name"]: found["values"] for page in listed for found in page}


def drafts(client: Client, domains: _Domains, chance: random.Random) -> Iterator[str]:
    """Fresh rules, repeats of known ones, and special cases of those."""
    known = [
        rule["text"]
        for rule in client.read(API + "rules/?page_size=500")["results"]
        if len(rule["text"]) < 500
    ]
    while True:
        one, other = (
            f"{shown(name)} = {shown(chance.choice(domains[name]))}" for name in chance.sample([*domains], 2)
        )
        rule = chance.choice(known)
        yield chance.choice([f"{one} -> {other}", f"{one} excludes {other}", one, rule, f"{one} -> ({rule})"])


def time_checks(client: Client, texts: Iterator[str]) -> None:
    times: dict[str, list[float]] = {"page": [], "API": []}
    verdicts = Counter[str]()
    for _ in range(_WARMING):
        client.ask("POST", API + "check/", {"text": next(texts)})
    for _ in range(_CHECKS):
        times["page"].append(client.ask("POST", KB + "check/", {"text": next(texts)}, partial=True).seconds)
        reply = client.ask("POST", API + "check/", {"text": next(texts)})
        times["API"].append(reply.seconds)
        verdicts[json.loads(reply.body)["verdict"]] += 1
    show_times("The live check (ms)", times, 0.100)
    print("The API's verdicts:", dict(verdicts))


def page_steps(client: Client, chance: random.Random) -> Iterator[float]:
    """Clicks one of the values that the page offers, again and again."""
    page, choices = client.ask("GET", KB + "try/"), dict[str, str]()
    for _ in range(_STEPS):
        offered = re.findall(r'name="pick" value="([^"]*)"', page.body.decode())
        variable, value = html.unescape(chance.choice(offered)).split("\t")
        choices[f"v.{variable}"] = value
        page = client.ask("GET", f"{KB}try/?{urlencode(choices)}", partial=True)
        yield page.seconds


def api_steps(client: Client, chance: random.Random) -> Iterator[float]:
    """Asks about every value of every variable, and then picks one that is still open."""
    choices: dict[str, str] = {}
    for _ in range(_STEPS):
        reply = client.ask("POST", API + "configurator/options/", {"choices": choices})
        yield reply.seconds
        options = json.loads(reply.body)["options"]
        left = {name: [value for value in own if own[value] == "yes"] for name, own in options.items()}
        name = chance.choice([name for name in left if len(left[name]) > 1])
        choices[name] = chance.choice(left[name])


def main() -> None:
    model, chance = Model.from_arguments(__doc__, 3_000), random.Random(1)
    with running(model.database) as site:
        client = owner_of(site, model.name, model.content)
        client.await_rest()
        print(model.name, client.read(API + "merges/latest/")["counts"])
        time_checks(client, drafts(client, domains_of(client), chance))
        times = {
            name: [seconds for _ in range(_TRIALS + 1) for seconds in steps(client, chance)][_STEPS:]
            for name, steps in {"page": page_steps, "API, all variables": api_steps}.items()
        }
        show_times("A configurator step (ms)", times, 0.500)


if __name__ == "__main__":
    main()
