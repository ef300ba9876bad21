"""Downloading the rules, and the empty workbook that people fill in."""

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from analysis.formats import WRITERS
from analysis.formats.sheets.writing.template import template
from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page
from community_kb.pages.responses import show
from community_kb.releases.publishing import ReleaseName
from community_kb.runtime.refusals import MissingError
from community_kb.transfer.downloads import DownloadRequest


@kb_page(Need.READ)
def download(request: HttpRequest, rights: Rights, release: ReleaseName | None = None) -> HttpResponse:
    """Sends the rules as a file. With `?tell`, it first shows what the format would rename or leave out."""
    file_format = request.GET.get("format", "kb")
    if file_format not in WRITERS:
        raise MissingError(f"There is no such format. Choose one of: {', '.join(WRITERS)}.")
    wants_all_rules = request.GET.get("what") == "all"
    wanted = DownloadRequest(rights.kb, file_format, release, all_rules=wants_all_rules)
    if "tell" in request.GET and wanted.file.notices:
        return show(request, rights, "files/notices.html", file=wanted.file)
    return wanted.response(request)


@require_safe
def workbook_template(request: HttpRequest) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename="product-template.xlsx")
    headers = {"Content-Disposition": disposition}
    return HttpResponse(template(), content_type=WRITERS["xlsx"].media_type, headers=headers)
