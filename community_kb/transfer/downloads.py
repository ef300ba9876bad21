"""An export as an HTTP response. A client that sends the current ETag gets 304, and no file is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from importlib.metadata import version
from urllib.parse import quote

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header

from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.worker import state_of
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet
from community_kb.transfer.exporting import Download, export_all, export_rule_set

# Proxies refuse an answer with long headers.
_MOST_NOTICES = 8
_MOST_NOTICE_CHARACTERS = 300

_VERSION = version("community-kb")


@dataclass(frozen=True)
class DownloadRequest:
    """A download that someone asks for: a `release` if one is named, else `all_rules` or the current core."""

    kb: KnowledgeBase
    format: str
    release: ReleaseName | None = None
    all_rules: bool = False

    @cached_property
    def _rule_set(self) -> RuleSet:
        return RuleSet.of(self.kb, self.release)

    @cached_property
    def file(self) -> Download:
        if self.all_rules and self.release is None:
            return export_all(self.kb, self.format)
        return export_rule_set(self.kb, self._rule_set, self.format)

    def response(self, request: HttpRequest) -> HttpResponse:
        etag = self._etag()
        response = get_conditional_response(request, etag=etag)
        if response is None:
            response = _attachment(self.file)
        response["ETag"] = etag
        response["Cache-Control"] = "private, no-cache"
        return response

    def _etag(self) -> str:
        """A weak ETag. It cannot be a strong one, as a workbook holds the time at which it was written."""
        inputs = (_VERSION, self.format, self._state())
        digest = blake2b(repr(inputs).encode(), digest_size=12).hexdigest()
        return f'W/"{digest}"'

    def _state(self) -> tuple[object, ...]:
        """Values of which at least one changes whenever the rules to download do."""
        if self.release is not None and self._rule_set.release:
            release = self._rule_set.release
            return release.number, release.published_at
        kb = self.kb
        return kb.created_at, kb.revision, kb.merged_revision, state_of(kb).is_explained, self.all_rules


def _attachment(file: Download) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename=file.filename)}
    if file.notices:
        headers["Notices"] = _notices_header(file.notices)
    return HttpResponse(file.data, file.media_type, headers=headers)


def _notices_header(notices: Sequence[str]) -> str:
    """The first few short notices, percent-encoded and with commas between, and a count of the others."""
    encoded = [quote(notice, safe=" ") for notice in notices]
    short_enough = [notice for notice in encoded if len(notice) <= _MOST_NOTICE_CHARACTERS]
    listed = short_enough[:_MOST_NOTICES]
    if len(listed) < len(notices):
        listed.append(f"{len(notices) - len(listed)} more.")
    return ", ".join(listed)
