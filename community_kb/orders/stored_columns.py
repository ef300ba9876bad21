"""Reads back the columns and the lists of options of a file of orders, which `asdict` made JSON of."""

from typing import Any

from analysis.option_lists import OptionList
from analysis.option_names import Item
from analysis.orders import Column
from analysis.vocabulary import Choice


def columns_among(stored: list[dict[str, Any]]) -> list[Column]:
    return [Column(**fields) for fields in stored if "phrases" not in fields]


def lists_among(stored: list[dict[str, Any]]) -> list[OptionList]:
    return [_list_from_json(fields) for fields in stored if "phrases" in fields]


def _list_from_json(stored: dict[str, Any]) -> OptionList:
    restored: dict[str, Any] = {
        "phrases": [tuple(map(_item_from_json, phrase)) for phrase in stored["phrases"]],
        "covered": [Choice(*pair) for pair in stored["covered"]],
    }
    return OptionList(**(stored | restored))


def _item_from_json(stored: dict[str, Any]) -> Item:
    choice = Choice(*stored["choice"]) if stored["choice"] else None
    return Item(stored["text"], choice, stored["is_removed"])
