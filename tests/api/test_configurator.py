import itertools

import pytest

from community_kb.releases import configurator
from tests.support.api import Caller
from tests.support.community import merged, released

DOMAINS = {
    "type": ["city", "limo", "combi", "xdrive"],
    "fuel": ["4l", "6l", "10l"],
    "skibag": ["yes", "no"],
    "4-wheel": ["yes", "no"],
    "pdc": ["yes", "no"],
}


def is_valid(car):
    """The paper's five rules, written out again."""
    if car["type"] == "city":
        return car["skibag"] == "no" and car["fuel"] != "10l" and car["4-wheel"] == "no"
    return car["fuel"] == "10l" if car["type"] == "xdrive" else car["fuel"] != "4l" and car["4-wheel"] == "no"


def possible(choices):
    cars = (dict(zip(DOMAINS, row, strict=True)) for row in itertools.product(*DOMAINS.values()))
    return "yes" if any(is_valid(car) and car.items() >= choices.items() for car in cars) else "no"


@pytest.mark.parametrize(
    "choices", [{}, {"fuel": "4l"}, {"4-wheel": "yes", "skibag": "yes"}, {"fuel": "4l", "skibag": "yes"}]
)
def test_the_options_are_those_of_the_valid_cars(car, choices):
    found = Caller().post("configurator/options/", {"choices": choices})
    assert found["possible"] == possible(choices)
    assert found["options"] == {
        name: {value: possible(choices | {name: value}) for value in values}
        for name, values in DOMAINS.items()
    }


def test_why_not_names_only_the_choices_and_rules_responsible(car):
    question = {
        "choices": {"pdc": "no", "fuel": "4l", "skibag": "no"},
        "wish": {"variable": "skibag", "value": "yes"},
    }
    obstacle = Caller().post("configurator/why-not/", question)["obstacle"]
    assert (obstacle["choices"], [found["id"] for found in obstacle["rules"]]) == ({"fuel": "4l"}, [2, 3])
    assert Caller().post("configurator/why-not/", {"choices": {"fuel": "4l"}}) == {
        "possible": "yes",
        "obstacle": None,
    }


def test_a_completion_is_a_valid_car_with_the_choices_in_it(car):
    whole = Caller().post("configurator/completion/", {"choices": {"4-wheel": "yes"}})["configuration"]
    assert (is_valid(whole), whole["4-wheel"], set(whole)) == (True, "yes", set(DOMAINS))
    none = Caller().post("configurator/completion/", {"choices": {"4-wheel": "yes", "fuel": "4l"}})
    assert none == {"possible": "no", "configuration": None}


def test_the_draft_rule_forbids_the_choices_in_the_core_but_not_in_a_release(car, owner):
    released(car, owner)
    me, question = Caller(owner), {"choices": {"type": "limo", "pdc": "no"}, "variables": ["pdc"]}
    me.post("rules/", {"text": me.post("configurator/options/", question)["forbidding_rule"]}, 201)
    merged(car)
    assert me.post("configurator/options/", question)["options"] == {"pdc": {"yes": "yes", "no": "no"}}
    assert me.post("configurator/options/", question | {"release": 1})["options"] == {
        "pdc": {"yes": "yes", "no": "yes"}
    }


def test_out_of_time_nothing_is_called_impossible(car, monkeypatch):
    monkeypatch.setattr(configurator, "SECONDS", 0)
    found = Caller().post("configurator/completion/", {"choices": {"type": "limo"}})
    assert found == {"possible": "unknown", "configuration": None}


def test_an_unknown_name_is_refused_with_the_nearest(car):
    error = Caller().post("configurator/options/", {"choices": {"type": "lmio"}}, 400)
    assert error == {"detail": "“lmio” is not a value of “type”. Did you mean “limo”?", "field": "choices"}
