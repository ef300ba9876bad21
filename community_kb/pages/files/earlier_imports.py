"""The parts of an import's preview that compare a spreadsheet with earlier ones, and their form fields.

They show `report["earlier"]`, which is `transfer.earlier.summary.Summary` as JSON. `files/remembered.html`
says which answers are remembered, and `files/revisions.html` lists the changed and the dropped rules.
"""

from collections import Counter
from dataclasses import asdict
from typing import Any

from django.http import QueryDict

from analysis.formats.sheets.interview import Answers
from community_kb.transfer.earlier.offers import Fate
from community_kb.transfer.earlier.summary import offers_in

#: A form can have only so many fields. Any further rules are listed with what will become of them.
_MOST_CHOICES = 250
_LABELS_IF_CHANGED = {
    Fate.REPLACE: "Replace it",
    Fate.KEEP: "Change nothing",
    Fate.ADD: "Add the new one too",
}
_LABELS_IF_DROPPED = {Fate.REJECT: "Reject it", Fate.KEEP: "Keep it"}


def revises_something(report: dict[str, Any]) -> bool:
    earlier = report.get("earlier") or {}
    return any(earlier.get(part) for part in ("changed", "dropped", "returning", "renamed"))


def earlier_context(report: dict[str, Any]) -> dict[str, Any]:
    """The context of `files/revisions.html`."""
    offers = offers_in(report)
    # Those that come with a caution need a person most.
    doubtful_first = sorted(offers, key=lambda offer: offer["suggested"] in (Fate.REPLACE, Fate.REJECT))
    rows = [_row(offer, can_choose=position < _MOST_CHOICES) for position, offer in enumerate(doubtful_first)]
    return {
        "changed_rules": [row for row in rows if row["after"]],
        "dropped_rules": [row for row in rows if not row["after"]],
    }


def _row(offer: dict[str, Any], *, can_choose: bool) -> dict[str, Any]:
    labels = _LABELS_IF_CHANGED if offer["after"] else _LABELS_IF_DROPPED
    choices = [(fate, labels[fate]) for fate in offer["fates"]]
    has_choice = can_choose and len(choices) > 1
    return offer | {"choices": choices if has_choice else [], "outcome": labels[offer["fate"]]}


def fates_in(form: QueryDict, report: dict[str, Any]) -> dict[int, Fate]:
    fates = {}
    for offer in offers_in(report):
        chosen = form.get(f"fate{offer['rule']}", "")
        if chosen in offer["fates"]:
            fates[offer["rule"]] = Fate(str(chosen))
    return fates


def forgotten_answers(form: QueryDict, report: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Empty answers for the sheet that the person wants to have read afresh, if there is one."""
    remembered = (report.get("earlier") or {}).get("remembered", [])
    return {
        sheet["sheet"]: asdict(Answers())
        for position, sheet in enumerate(remembered)
        if form.get("forget") == str(position)
    }


def revisions_made(report: dict[str, Any]) -> list[str]:
    """Phrases for the message after an import, such as "2 rules replaced"."""
    fates = Counter(offer["fate"] for offer in offers_in(report))
    returning = (report.get("earlier") or {}).get("returning", [])
    counts = {"replaced": fates[Fate.REPLACE], "rejected": fates[Fate.REJECT], "brought back": len(returning)}
    return [f"{count:,} {outcome}" for outcome, count in counts.items() if count]
