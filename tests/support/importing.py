"""Short ways to import a file through the services, as the browser does."""

import csv
import io
from dataclasses import asdict

from analysis.formats.sheets.interview import Answers
from community_kb.knowledge.settings import Settings
from community_kb.transfer.earlier.offers import Fate
from community_kb.transfer.jobs import advance
from community_kb.transfer.models import Wishes
from community_kb.transfer.tasks import confirm_import, read_again, start_import
from tests.support.community import merged


def _advanced(job):
    advance(job.id)
    job.refresh_from_db()
    return job


def previewed(kb, user, file, filename="", answers=None):
    """`file` is a text, a list of rows or a `PriceBook`. `answers` are by sheet. `kb` may be None."""
    if isinstance(file, list):
        text = io.StringIO()
        csv.writer(text).writerows(file)
        file = text.getvalue()
    data = file.encode() if isinstance(file, str) else file.saved()
    filename = filename or ("sheet.csv" if isinstance(file, str) else "book.xlsx")
    target = kb or Settings(name="Car")
    job = _advanced(start_import(user=user, target=target, filename=filename, data=data, can_ask=True))
    if answers:
        sheets = {sheet: asdict(Answers(**fields)) for sheet, fields in answers.items()}
        job = _advanced(read_again(job, Wishes(sheets)))
    return job


def confirmed(job, fates=None):
    fates = {number: Fate(fate) for number, fate in (fates or {}).items()}
    return _advanced(confirm_import(job, fates=fates))


def imported(kb, user, file, filename="", answers=None, fates=None):
    """Accepts what the preview suggests, apart from `fates`. Gives the merged knowledge base."""
    job = previewed(kb, user, file, filename, answers)
    assert job.step == "preview", job.report["errors"]
    job = confirmed(job, fates)
    assert job.step == "done", job.report["errors"]
    return merged(kb or job.kb)


def offers(job):
    """What the preview suggests for each changed or dropped rule, by its number."""
    earlier = job.report["earlier"]
    return {offer["rule"]: offer["suggested"] for offer in earlier["changed"] + earlier["dropped"]}


def holding(kb):
    """The texts of the rules that hold."""
    rules = merged(kb).rules.filter(status__in=["core", "redundant", "locked"])
    return sorted(rules.values_list("text", flat=True))
