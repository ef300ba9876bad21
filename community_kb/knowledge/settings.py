"""Creating a knowledge base, and changing its settings."""

import secrets
from dataclasses import asdict, dataclass

from django.db import IntegrityError, transaction
from django.utils.text import slugify

from analysis.vocabulary import Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require_may_create
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase, Role
from community_kb.knowledge.vocabularies import new_version
from community_kb.runtime.refusals import InvalidError

MOST_QUORUM = 1000
MOST_DESCRIPTION = 2000
#: This leaves room in the slug for a random ending.
_MOST_OF_A_NAME_IN_A_SLUG = 50


@dataclass(frozen=True)
class Settings:
    """The fields of a `KnowledgeBase` that its owner chooses."""

    name: str
    description: str = ""
    is_public: bool = True
    is_open: bool = True
    quorum: int = 1


@transaction.atomic
def create_kb(*, owner: User, settings: Settings, vocabulary: Vocabulary, slug: str = "") -> KnowledgeBase:
    """Creates a knowledge base with these variables and no rules. Without a `slug`, its name gives it one."""
    require_may_create(owner)
    slug = slug or _free_slug(settings)
    kb = KnowledgeBase(slug=slug, vocabulary=new_version(vocabulary), **asdict(settings))
    try:
        kb.save()
    except IntegrityError:
        raise InvalidError("This address is not available. Choose another.", "slug") from None
    kb.memberships.create(user=owner, role=Role.OWNER)
    with changing(kb, owner, Need.OWN) as change:
        change.record(Act.CREATE)
    return kb


def _free_slug(settings: Settings) -> str:
    """Makes a slug from the name, and adds a random ending if that slug is taken.

    A private knowledge base always gets the ending. Otherwise others could learn of it by finding its slug
    taken.
    """
    plain = slugify(settings.name)[:_MOST_OF_A_NAME_IN_A_SLUG].strip("-") or "kb"
    if settings.is_public and not KnowledgeBase.objects.filter(slug=plain).exists():
        return plain
    return f"{plain}-{secrets.token_hex(4)}"


def change_settings(*, owner: User, kb: KnowledgeBase, **wanted: object) -> None:
    """Changes the settings that are given. `wanted` may hold any of the fields of `Settings`."""
    with changing(kb, owner, Need.OWN) as change:
        for field in Settings.__dataclass_fields__.keys() & wanted.keys():
            old = getattr(kb, field)
            new = wanted[field]
            if old == new:
                continue
            setattr(kb, field, new)
            change.record(Act.SETTINGS, detail=f"{field.removeprefix('is_')}: from “{old}” to “{new}”")
            if field == "quorum":
                change.call_for_merge()
