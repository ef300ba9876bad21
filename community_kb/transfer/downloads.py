"""A download as an answer, which costs next to nothing for someone who has it already."""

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
_MOST_NOTICES, _MOST_NOTICE = 8, 300
_VERSION = version("community-kb")


@dataclass(frozen=True)
class Wanted:
    """A release, or else the current core or all rules."""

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
        tag = self._tag()
        response = get_conditional_response(request, etag=tag)
        if response is None:
            file = self.file
            response = HttpResponse(file.data, file.media_type, headers=_headers(file))
        response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
        return response

    def _tag(self) -> str:
        """A weak one, as a workbook holds the time at which it was written."""
        kb = self.kb
        state: tuple[object, ...]
        if self.release is not None and (release := self._rule_set.release):
            state = release.number, release.published_at
        else:
            state = kb.created_at, kb.revision, kb.merged_revision, state_of(kb).is_explained, self.all_rules
        return f'W/"{blake2b(repr((_VERSION, self.format, state)).encode(), digest_size=12).hexdigest()}"'


def _headers(file: Download) -> dict[str, str | None]:
    headers = {"Content-Disposition": content_disposition_header(True, file.filename)}
    notices = [quote(notice, safe=" ") for notice in file.notices]
    told = [notice for notice in notices if len(notice) <= _MOST_NOTICE][:_MOST_NOTICES]
    told += [f"{len(notices) - len(told)} more."] * (len(told) < len(notices))
    return headers | {"Notices": ", ".join(told)} if told else headers
