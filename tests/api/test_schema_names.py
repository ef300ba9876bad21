"""Generated clients depend on the names in the schema, so those of each released version stay."""

import json
from pathlib import Path

import pytest

from analysis.formats import WRITERS
from tests.support.community import released
from tests.support.openapi import document
from tests.support.schema_names import names_in

RELEASED = sorted((Path(__file__).parents[1] / "data" / "api").glob("*.json"))
#: 0.2.0 changed these, and one place cannot have two names. The former tag and shapes are still there.
CHANGED_SINCE = {
    "0.1.0": {
        "operation add_example: first tag guarding",
        "operation get_health: first tag guarding",
        "operation get_release: 200 Release",
        "operation list_examples: first tag guarding",
        "operation list_health_findings: first tag guarding",
        "operation propose_rule: body NewRuleRequest",
        "operation remove_example: first tag guarding",
    }
}


@pytest.mark.parametrize("file", RELEASED, ids=lambda file: file.stem)
def test_the_names_of_a_released_version_are_still_there(file):
    today = names_in(document())
    lost = set()
    for owner, names in json.loads(file.read_text()).items():
        lost |= {f"{owner}: {name}" for name in names if name not in today.get(owner, ())}
    assert lost == CHANGED_SINCE.get(file.stem, set())


@pytest.mark.parametrize("route", ["export/", "releases/{id}/download/"])
def test_a_download_is_declared_as_bytes_of_its_real_type(car, owner, client, route):
    released(car, owner)
    declared = document()["paths"]["/api/v1/kbs/{slug}/" + route]["get"]["responses"]["200"]["content"]
    sent = set()
    for format in WRITERS:
        answer = client.get("/api/v1/kbs/car/" + route.format(id=1), {"format": format})
        sent.add(answer["Content-Type"].partition(";")[0])
    first, *others = declared
    assert first == "application/octet-stream"
    assert set(others) == sent
    assert all(content["schema"] == {"type": "string", "format": "binary"} for content in declared.values())
