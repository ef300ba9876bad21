"""Imports, in two steps, and downloads."""

from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse
from rest_framework.fields import BooleanField, CharField, ChoiceField, DictField, IntegerField, UUIDField
from rest_framework.response import Response

from analysis.formats import WRITERS
from community_kb.accounts.models import User
from community_kb.api.errors import Problem
from community_kb.api.fields import Choice, File, Serializer, text_list
from community_kb.api.v1.comparison import ChangedDetail
from community_kb.api.v1.earlier_imports import EarlierImports, RuleFates, fates_of
from community_kb.api.v1.kbs import KbSettings
from community_kb.api.v1.merges import Progress
from community_kb.api.views import KbView, View, Who, operation
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.releases.publishing import ReleaseName
from community_kb.transfer import models
from community_kb.transfer.downloads import DownloadRequest
from community_kb.transfer.jobs import import_of
from community_kb.transfer.models import Step
from community_kb.transfer.tasks import confirm_import, start_import
from community_kb.transfer.uploads import read_upload

_MEDIA_TYPES = sorted({writer.media_type.partition(";")[0] for writer in WRITERS.values()})
_BYTES = OpenApiResponse(OpenApiTypes.BINARY, "The file, with the media type of its `format`.")
# A generated client reads every answer as the first media type that it knows. A workbook is no text, so
# `application/octet-stream` comes first.
_FILE_RESPONSES = {(200, "application/octet-stream", *_MEDIA_TYPES): _BYTES, 304: None}


class Upload(Serializer):
    file = File()


class UploadAsNew(Upload, KbSettings):
    pass


class UnknownValue(Choice):
    orders = IntegerField()


class OrdersReport(Serializer):
    rows = IntegerField()
    variables = text_list(help_text="Those that have a column.")
    lists = text_list(default=list, help_text="The sections or headings under which it lists options.")
    ignored = text_list(help_text="The columns that are left out, and never stored.")
    counts = DictField(child=IntegerField(), allow_null=True, help_text="By status, by the present core.")
    retired = IntegerField(default=0, help_text="The forbidden orders that only a retired value forbids.")
    unknown_values = UnknownValue(many=True, help_text="The most frequent.")
    repeats = CharField(allow_null=True, help_text="The name of an upload with these very orders.")
    is_there = BooleanField(help_text="Whether that has this name too. The orders are then not added again.")


class ChangedAttribute(Choice):
    attribute = CharField()
    before = CharField(help_text="Empty if it has none.")
    after = CharField()


class OptionUpdate(Serializer):
    new_values = Choice(many=True)
    attributes = ChangedAttribute(many=True, help_text="The first 500.")
    attribute_count = IntegerField()
    details = ChangedDetail(
        many=True,
        default=list,
        help_text="The first 500 changes of sections, defaults, and amounts per unit or condition.",
    )
    detail_count = IntegerField(default=0)
    retiring = Choice(many=True, help_text="Values that the list leaves out. Confirming retires them.")
    consequences = text_list()


class OutlinedOption(Serializer):
    name = CharField()
    code = CharField()
    amounts = CharField(help_text="Its price and other attributes, in words.")
    other_amounts = text_list(
        help_text="Those that depend on a choice, such as `0 EUR with Comfort package`."
    )
    default = CharField(help_text="When it is the default, in words. Empty if it never is.")
    limits = text_list(help_text="What a grid says of it, such as `Not with Studio`.")
    state = CharField(help_text="In a knowledge base that exists: `new`, `dropped`, `retired` or empty.")


class OutlinedGroup(Serializer):
    name = CharField(help_text="The variable, or the section of a group of yes/no variables.")
    section = CharField()
    pick = CharField(help_text="`one` or `any`.")
    options = OutlinedOption(many=True, help_text="The first 500.")
    size = IntegerField()
    each = CharField(help_text="Such as `45 EUR each`.")


class ProductOutline(Serializer):
    groups = OutlinedGroup(many=True)
    more_groups = IntegerField()


class GridMark(Serializer):
    text = CharField(help_text="Empty for a blank cell.")
    availability = CharField(
        allow_null=True, help_text="`optional`, `standard`, `compulsory` or `not_available`."
    )
    cells = IntegerField()
    legend = CharField(help_text="The legend's words for it.")


class ReadSheet(Serializer):
    name = CharField()
    kind = CharField(help_text="Such as `option_list`, `availability_grid`, `rule_list` or `left_out`.")
    model_variable = CharField(required=False, help_text="The variable whose values head a grid's columns.")
    models = text_list(required=False)
    marks = GridMark(many=True, required=False)


class Report(Serializer):
    options = OptionUpdate(
        allow_null=True, help_text="For a moderator's option list that changes the variables."
    )
    orders = OrdersReport(
        allow_null=True, help_text="For a file of orders, which leaves the counts below at 0."
    )
    earlier = EarlierImports(allow_null=True, help_text="For a spreadsheet that goes into a knowledge base.")
    variables = IntegerField()
    new_variables = IntegerField()
    has_tree = BooleanField()
    rules = IntegerField(help_text="In the file. The next four add up to this.")
    skipped = IntegerField(help_text="The knowledge base has them already.")
    locked = IntegerField()
    approved = IntegerField()
    proposed = IntegerField()
    samples = text_list()
    product = ProductOutline(required=False, help_text="The groups that the file adds, changes or lists.")
    sheets = ReadSheet(many=True, required=False, help_text="How each sheet of a spreadsheet was read.")
    warnings = Problem(many=True)
    errors = Problem(many=True)  # type: ignore[assignment]


class Import(Serializer):
    id = UUIDField()
    kb = CharField(source="kb.slug", allow_null=True, help_text="For a new one, null until it is done.")
    filename = CharField()
    step = ChoiceField(Step.choices, help_text="Ask again while it is `reading` or `applying`.")
    progress = Progress(source="*")
    report = Report(allow_null=True)


class Format(Serializer):
    format = ChoiceField(list(WRITERS), default="kb")


class ExportQuestion(Format):
    rules = ChoiceField(["core", "all"], default="core")


class ImportAsNewView(View):
    tag = "files"

    @operation(Who.SIGNED_IN, "import_as_new", {201: Import}, body=UploadAsNew)
    def post(self, file: UploadedFile, **settings: Any) -> Response:
        """Reads the file for a preview. The knowledge base is made when you confirm."""
        return _start_import(self.user, Settings(**settings), file)


class ImportIntoView(KbView):
    tag = "files"

    @operation(Who.CONTRIBUTOR, "import_into", {201: Import}, body=Upload)
    def post(self, file: UploadedFile) -> Response:
        """Reads the file for a preview. A moderator's rules will be approved, and anyone else's proposed."""
        return _start_import(self.user, self.kb, file)


class _BaseImportView(View):
    """The base of the views of one import. They are not under `kbs/`, as its target may be a new one."""

    takes_limited_tokens = True

    def job(self, id: UUID) -> models.Import:
        job = import_of(self.user, id)
        self.require_token_for(job.kb.slug if job.kb else None)
        return job


class ImportView(_BaseImportView):
    tag = "files"

    @operation(Who.SIGNED_IN, "get_import", {200: Import})
    def get(self, id: UUID) -> Response:
        """Only whoever sent the file can see it, for a day."""
        return Response(Import(self.job(id)).data)


class ConfirmationView(_BaseImportView):
    tag = "files"

    @operation(Who.SIGNED_IN, "confirm_import", {200: Import}, body=RuleFates)
    def post(self, id: UUID, **numbers_by_fate: list[int]) -> Response:
        """Applies your import, whole or not at all. It replaces or rejects only the rules that you name."""
        job = confirm_import(self.job(id), fates=fates_of(numbers_by_fate))
        return Response(Import(job).data)


class ExportView(KbView):
    tag = "files"

    @operation(Who.ANYONE, "export", _FILE_RESPONSES, query=ExportQuestion)
    def get(self, format: str, rules: str) -> HttpResponse:
        """The header `Notices` lists what was renamed or left out: percent-encoded, with commas between."""
        download = DownloadRequest(self.kb, format, all_rules=rules == "all")
        return download.response(self.request)


class ReleaseDownloadView(KbView):
    tag = "files"

    @operation(Who.ANYONE, "download_release", _FILE_RESPONSES, query=Format)
    def get(self, id: ReleaseName, format: str) -> HttpResponse:
        """With the header `Notices`, like an export. Send the `ETag` back as `If-None-Match` to get 304."""
        download = DownloadRequest(self.kb, format, release=id)
        return download.response(self.request)


def _start_import(user: User, target: KnowledgeBase | Settings, file: UploadedFile) -> Response:
    job = start_import(user=user, target=target, filename=file.name or "", data=read_upload(file))
    return Response(Import(job).data, 201)
