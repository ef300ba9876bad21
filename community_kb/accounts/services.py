"""Making, finding and revoking API tokens, and a person's choice of digest."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from community_kb.accounts.models import ApiToken, User
from community_kb.runtime.database.prepared import first, prepared
from community_kb.runtime.refusals import MissingError

_LAST_USE_PRECISION = timedelta(hours=1)


def hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create_token(
    *, user: User, name: str, is_read_only: bool = False, kb_id: int | None = None
) -> tuple[ApiToken, str]:
    """Makes a token, and gives it with its secret. The secret cannot be had again later."""
    secret = "ckb_" + secrets.token_urlsafe(32)
    token = ApiToken.objects.create(
        user=user, name=name, hash=hashed(secret), is_read_only=is_read_only, kb_id=kb_id
    )
    return token, secret


def revoke_token(*, user: User, token_id: int) -> None:
    deleted, _ = user.tokens.filter(id=token_id).delete()
    if not deleted:
        raise MissingError("You have no such token.")


@prepared
def _working_tokens(digest: str) -> QuerySet[ApiToken]:
    return ApiToken.objects.select_related("user").filter(hash=digest, user__is_active=True)


def token_for(secret: str) -> ApiToken | None:
    """The token that has this secret, unless its account is blocked. It notes that the token was used."""
    token = first(_working_tokens(hashed(secret)))
    if token is None:
        return None
    # Noting every use would turn each read into a write.
    if token.last_used_at is None or timezone.now() - token.last_used_at > _LAST_USE_PRECISION:
        ApiToken.objects.filter(id=token.id).update(last_used_at=timezone.now())
    return token


def set_digest(*, user: User, digest: str) -> None:
    user.digest = digest
    user.save(update_fields=["digest"])
