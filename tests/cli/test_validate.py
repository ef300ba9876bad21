import json
from pathlib import Path

from tests.support.logic import DATA

CAR = DATA / "car.kb"
ORDERS = "id,type,skibag\nA-16,limo,yes\nA-17,city,yes\n,van,no\n"


def validate(run, orders, *options):
    Path("orders.csv").write_text(orders)
    return run("validate", CAR, "orders.csv", *options)


def test_json_has_the_counts_and_each_order(run):
    code, output, _ = validate(run, ORDERS, "--json", "--explain")
    assert code == 1
    assert json.loads(output) == {
        **{"rows": 3, "possible": 1, "forbidden": 1, "unknown": 1, "undecided": 0},
        "orders": [
            {"row": 2, "id": "A-16", "status": "possible"},
            {"row": 3, "id": "A-17", "status": "forbidden", "because": ["c2"]},
            {"row": 4, "id": None, "status": "unknown"},
        ],
    }
    assert "because" not in validate(run, ORDERS, "--json")[1]


def test_the_report_names_the_values_and_rules_at_fault(run):
    output = validate(run, ORDERS)[1]
    assert (
        "type = city, skibag = yes: 1 order, in row 3 (A-17)\n      c2: skibag = yes -> type != city"
        in output
    )
    assert "type = van: 1 order" in output


def test_it_exits_with_0_if_all_are_possible_and_with_2_on_bad_input(run):
    assert validate(run, "type\nlimo\n")[0] == 0
    code, output, errors = validate(run, "type,count\nlimo,two\n")
    assert (code, output) == (2, "")
    assert errors.startswith("orders.csv:2:2: A count is a whole number")
