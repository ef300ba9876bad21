"""Publishing a merge."""

from typing import Any, Final, Literal, TypeAlias

from django.conf import settings
from django.db.models import Exists, IntegerField, OuterRef, QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse

from analysis.merging import terms
from analysis.questions.merged import Merged
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.cross_check import check_now
from community_kb.merging.models import Merge, Outcome
from community_kb.merging.verdicts import in_force_at, texts_at
from community_kb.notifications.services import notify_of_release
from community_kb.notifications.webhooks.tasks import announce
from community_kb.proposals.models import Rule, Status, Vote
from community_kb.releases.models import Release, ReleasedRule
from community_kb.runtime.database.queries import insert_rows
from community_kb.runtime.refusals import InvalidError, MissingError, StaleError

MOST_NOTES = 10_000
LATEST: Final = "latest"
ReleaseName: TypeAlias = int | Literal["latest"]


def release_numbered(kb: KnowledgeBase, number: ReleaseName) -> Release:
    newest_first = kb.releases.select_related("merge")
    release = (newest_first if number == LATEST else newest_first.filter(number=number)).first()
    if release is None:
        raise MissingError(f"There is no release {'yet' if number == LATEST else number}.")
    return release


def merge_numbered(kb: KnowledgeBase, number: int) -> Merge:
    merge = kb.merges.filter(number=number).first()
    if merge is None:
        raise InvalidError(f"There is no merge {number}.", "merge")
    return merge


def has_changed_since(kb: KnowledgeBase, merge: Merge) -> bool:
    return kb.changed_revision > merge.revision


def unbacked(kb: KnowledgeBase, merge: Merge) -> QuerySet[Rule]:
    """Core rules that nobody but their author voted for, in any wording. Unapproved ones come first."""
    core = kb.rules.filter(number__in=merge.verdicts().filter(status=Status.CORE).values("rule"))
    votes = Vote.objects.filter(rule__kb=kb, value__gt=0).exclude(voter__in=kb.suspensions.values("user"))
    # The vote of a deleted account may be the author's own.
    backing = votes.filter(rule__idea=OuterRef("idea"), voter__is_active=True)
    others = backing.exclude(voter=Coalesce(OuterRef("author"), 0, output_field=IntegerField()))
    return core.filter(~Exists(others)).select_related("author").order_by("-standing", "number")


def publish(
    *,
    moderator: User,
    kb: KnowledgeBase,
    merge: Merge,
    notes: str = "",
    revision: int | None = None,
    minds_the_crowd: bool = True,
) -> tuple[Release, bool]:
    """Gives the release, and whether it is new. `revision` is the one at which the moderator looked.

    Unless it `minds_the_crowd`, only a moderator's action since then stops it.
    """
    require(moderator, kb, Need.MODERATE)
    if not kb.releases.filter(merge=merge).exists():
        _require_checked(merge)
    with changing(kb, moderator, Need.MODERATE) as change:
        if published := kb.releases.filter(merge=merge).first():
            if published.notes != notes:
                raise StaleError(f"Merge {merge.number} is already published, as release {published.number}.")
            return published, False
        if (
            revision is not None
            and (kb.changed_revision if minds_the_crowd else kb.moderated_revision) > revision
        ):
            news = (
                "The knowledge base has changed" if minds_the_crowd else "A moderator has changed something"
            )
            raise StaleError(f"{news} since you looked. Nothing was published.")
        release = kb.releases.create(
            number=kb.releases.count() + 1,
            merge=merge,
            vocabulary_id=merge.vocabulary_id,
            name=kb.name,
            notes=notes,
        )
        _copy_rules(release)
        notify_of_release(kb, release.number, moderator)
        announce(kb, _event(release))
        change.record(
            Act.PUBLISH, detail=f"Release {release.number}, from merge {merge.number}", reason=notes
        )
    return release, True


def _require_checked(merge: Merge) -> None:
    """No release rests on the short way alone. The check is a whole merge, so no lock may be held."""
    merge.refresh_from_db(fields=["outcome"])
    if not merge.is_checked and not merge.is_wrong:
        check_now(merge)
    if merge.is_checked:
        return
    if merge.is_wrong:
        fault = "turned out to be wrong when it was checked. A corrected merge takes its place: publish that"
    elif merge.outcome == Outcome.UNDECIDED:
        fault = "could not be checked, as some rules were too hard. Use Merge now, and publish that merge"
    else:
        fault = "can no longer be checked, as the orders or variables have changed. Publish the latest merge"
    raise StaleError(f"Nothing was published. Merge {merge.number} {fault}.")


def _event(release: Release) -> dict[str, Any]:
    kb = release.kb
    address = settings.SITE_URL + reverse("api:release", args=[kb.slug, release.number])
    data = {"kb": kb.slug, "release": release.number, "notes": release.notes, "url": address}
    return {"type": "release.published", "timestamp": release.published_at.isoformat(), "data": data}


def released(release: Release) -> Merged:
    rows = list(release.rules.values_list("number", "is_locked", "text"))
    vocabulary = vocabulary_at(release.vocabulary_id)
    verdicts = {
        n: terms.Verdict(terms.Status.LOCKED if locked else terms.Status.CORE) for n, locked, _ in rows
    }
    return Merged(
        vocabulary, Formulas({n: text for n, _, text in rows}, vocabulary), verdicts, list(verdicts)
    )


def _copy_rules(release: Release) -> None:
    merged = in_force_at(release.merge)
    texts = texts_at(release.merge, merged.in_force)
    about = {number: rest for number, *rest in release.kb.rules.values_list("number", "label", "note")}
    rows = (
        (
            release.id,
            rule,
            position,
            merged.verdicts[rule].status is terms.Status.LOCKED,
            *about[rule],
            texts[rule],
        )
        for position, rule in enumerate(merged.in_force)
    )
    insert_rows(
        ReleasedRule, ["release_id", "number", "position", "is_locked", "label", "note", "text"], rows
    )
