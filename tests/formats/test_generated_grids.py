"""Made-up availability grids, read and compared cell by cell with what they were made from."""

import random
from dataclasses import replace

import pytest

from tests.formats.grids import NO, OPTIONAL, STANDARD, as_csv, as_read, made_options, rows_of, variable_of
from tests.formats.support import read, saved, texts, workbook

MODELS = ["Base", "Tour", "Sport 2.0 l", "GT", "Extra"]


def made(seed):
    rng = random.Random(seed)
    models = MODELS[: rng.randint(2, 5)]
    return rng, models, made_options(rng, rng.randint(6, 14), models, with_prices=seed % 2 == 0)


def check(document, options, models):
    assert document.vocabulary["Model"].values == tuple(models)
    assert len(document.vocabulary) == len(options) + 1
    for option in options:
        variable = variable_of(document, option)
        assert variable.section == option.section
        assert len(variable.name) < 90
        assert "NEW" not in variable.name
        for model, state in option.cells.items():
            is_allowed, is_default, price = as_read(document, variable, model)
            assert (is_allowed, is_default) == (state != NO, state == STANDARD), (option, model)
            if state != NO:
                assert price == (state if isinstance(state, int) else 0), (option, model)


@pytest.mark.parametrize("seed", range(60))
def test_each_cell_means_what_it_was_made_to(seed):
    rng, models, options = made(seed)
    check(read(as_csv(rows_of(rng, options, models)), "a.csv"), options, models)


@pytest.mark.parametrize("seed", range(8))
def test_an_option_on_two_sheets_is_allowed_where_either_allows_it(seed):
    rng, models, options = made(2 * seed + 1)
    copies = []
    for option in options:
        copies.append(replace(option, cells={model: rng.choice([NO, OPTIONAL]) for model in models}))
    book = workbook(First=rows_of(rng, options, models), Second=rows_of(rng, copies, models[::-1]))
    for option, copy in zip(options, copies, strict=True):
        option.cells |= {model: copy.cells[model] for model in models if option.cells[model] == NO}
    check(read(saved(book), "a.xlsx"), options, models)


@pytest.mark.parametrize("seed", range(20))
def test_reading_a_grid_again_with_its_own_variables_changes_nothing(seed):
    rng, models, options = made(seed)
    text = as_csv(rows_of(rng, options, models))
    first = read(text, "a.csv")
    again = read(text, "a.csv", first.vocabulary)
    assert list(again.vocabulary) == list(first.vocabulary)
    assert texts(again) == texts(first)


@pytest.mark.parametrize("seed", range(20))
def test_next_years_model_and_options_leave_names_and_rules_as_they_were(seed):
    rng, models, options = made(2 * seed + 1)
    new_option = options.pop()
    first = read(as_csv(rows_of(rng, options, models)), "a.csv")
    next_options = [new_option, *options]
    for option in next_options:
        option.cells["Summit"] = OPTIONAL
    second = read(as_csv(rows_of(rng, next_options, [*models, "Summit"])), "a.csv", first.vocabulary)
    check(second, next_options, [*models, "Summit"])
    assert {(rule.topic, rule.text) for rule in first.rules} <= {
        (rule.topic, rule.text) for rule in second.rules
    }
