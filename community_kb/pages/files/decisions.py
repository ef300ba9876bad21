"""What the person decides in an import's preview without the file being read again.

That is which values to retire, what becomes of changed and dropped rules, and whether to ask for help. They
count only once the import is confirmed. Until then they are kept in `Wishes.decisions`, so that turning a
page or changing an answer does not tick them again as they were suggested.
"""

from typing import Any

from django.http import QueryDict

from community_kb.pages.files.earlier_imports import fates_in
from community_kb.transfer.earlier.summary import offers_in

#: More unread rules than this would swamp “Help wanted”, so sending them there is not ticked at first.
_FEW_REQUESTS = 50


def ticked_retirements(form: QueryDict, report: dict[str, Any]) -> list[list[str]]:
    """The values that the preview offered to retire, and that are still ticked."""
    ticked = set(form.getlist("retire"))
    offers = _retirements_in(report)
    return [_value_of(offer) for position, offer in enumerate(offers) if str(position) in ticked]


def decisions_in(form: QueryDict, report: dict[str, Any], earlier: dict[str, Any]) -> dict[str, Any]:
    """The earlier decisions, with those of the form. A page of questions shows none, and changes none."""
    if "decides" not in form:
        return earlier
    offered = {tuple(_value_of(offer)) for offer in _retirements_in(report)}
    ticked = {tuple(value) for value in ticked_retirements(form, report)}
    kept = {tuple(value) for value in earlier.get("kept", [])}
    kept = (kept | offered) - ticked

    fates = dict(earlier.get("fates", {}))
    suggested = {offer["rule"]: offer["suggested"] for offer in offers_in(report)}
    for number, fate in fates_in(form, report).items():
        fates.pop(str(number), None)
        if fate != suggested[number]:
            fates[str(number)] = fate

    decisions = earlier | {"kept": [list(value) for value in sorted(kept)], "fates": fates}
    if unread_count(report) and ("help" in form) != asks_for_help(report, earlier):
        decisions["help"] = "help" in form
    return decisions


def show_decisions(report: dict[str, Any], decisions: dict[str, Any]) -> None:
    """Changes the report, which is then fit only for display."""
    kept = {tuple(value) for value in decisions.get("kept", [])}
    for offer in _retirements_in(report):
        offer["is_kept"] = tuple(_value_of(offer)) in kept
    for offer in offers_in(report):
        fate = decisions.get("fates", {}).get(str(offer["rule"]))
        if fate in offer["fates"]:
            offer["fate"] = fate


def asks_for_help(report: dict[str, Any], decisions: dict[str, Any]) -> bool:
    return bool(decisions.get("help", unread_count(report) <= _FEW_REQUESTS))


def unread_count(report: dict[str, Any]) -> int:
    """How many rules in the file could not be read."""
    return sum(len(sheet["unread"]) for sheet in report.get("sheets", []))


def _retirements_in(report: dict[str, Any]) -> list[dict[str, Any]]:
    options = report.get("options") or {}
    return list(options.get("retiring", []))


def _value_of(offer: dict[str, Any]) -> list[str]:
    return [offer["variable"], offer["value"]]
