"""Times the two questions that people put to the solver as they work: the live check and the configurator."""

import html
import random
import re
from collections import Counter
from collections.abc import Callable, Iterator
from urllib.parse import urlencode

from benchmarks.app.support.client import API, KB, Client
from benchmarks.reporting import show_times

#: The first checks fill the web processes' caches and solver pools, and are not counted.
WARMING_CHECKS = 20
_CHECKS = 300
_STEPS_PER_TRIAL = 10


def time_live_check(client: Client, drafts: Iterator[str]) -> None:
    """Checks the drafts through the page and the API in turn, and prints the times."""
    for _ in range(WARMING_CHECKS):
        client.ask("POST", API + "check/", {"text": next(drafts)})

    times: dict[str, list[float]] = {"page": [], "API": []}
    verdicts = Counter[str]()
    for _ in range(_CHECKS):
        page_reply = client.ask("POST", KB + "check/", {"text": next(drafts)}, partial=True)
        times["page"].append(page_reply.seconds)
        api_reply = client.ask("POST", API + "check/", {"text": next(drafts)})
        times["API"].append(api_reply.seconds)
        verdicts[api_reply.json()["verdict"]] += 1
    show_times("The live check (ms)", times, target_seconds=0.1)
    print("The API's verdicts:", dict(verdicts))


def configurator_times(
    client: Client, chance: random.Random, *, trials: int, warming_trials: int = 0
) -> dict[str, list[float]]:
    """The seconds of each configurator step, on the page and through the API.

    A trial starts with nothing chosen, and then makes one random choice after another.
    """

    def times_of(trial: Callable[[Client, random.Random], list[float]]) -> list[float]:
        for _ in range(warming_trials):
            trial(client, chance)
        times = []
        for _ in range(trials):
            times += trial(client, chance)
        return times

    return {"page": times_of(_page_trial), "API, all variables": times_of(_api_trial)}


def _page_trial(client: Client, chance: random.Random) -> list[float]:
    """Clicks one of the values that the page offers, again and again."""
    page = client.ask("GET", KB + "try/")
    choices: dict[str, str] = {}
    times = []
    for _ in range(_STEPS_PER_TRIAL):
        buttons = re.findall(r'name="pick" value="([^"]*)"', page.body.decode())
        variable, value = html.unescape(chance.choice(buttons)).split("\t")
        choices[f"v.{variable}"] = value
        page = client.ask("GET", f"{KB}try/?{urlencode(choices)}", partial=True)
        times.append(page.seconds)
    return times


def _api_trial(client: Client, chance: random.Random) -> list[float]:
    """Asks about every value of every variable and then picks one that is still open, again and again."""
    choices: dict[str, str] = {}
    times = []
    for _ in range(_STEPS_PER_TRIAL):
        reply = client.ask("POST", API + "configurator/options/", {"choices": choices})
        times.append(reply.seconds)
        undecided = _undecided(reply.json()["options"])
        variable = chance.choice(list(undecided))
        choices[variable] = chance.choice(undecided[variable])
    return times


def _undecided(options: dict[str, dict[str, str]]) -> dict[str, list[str]]:
    """The variables that have more than one possible value left, each with those values."""
    undecided = {}
    for variable, answers in options.items():
        possible = [value for value, answer in answers.items() if answer == "yes"]
        if len(possible) > 1:
            undecided[variable] = possible
    return undecided
