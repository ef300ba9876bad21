"""The Django admin. It shows knowledge bases and cannot change them, since only the services may."""

from typing import Any

from allauth.account.decorators import secure_admin_login
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.db.models import Model, QuerySet
from django.http import HttpRequest

from community_kb.accounts.models import User
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import AuditEntry, KnowledgeBase
from community_kb.merging.models import Merge, MergeState
from community_kb.proposals.models import Rule
from community_kb.releases.models import Release

site = admin.AdminSite()
site.site_header = site.site_title = "Community KB admin"
# The admin's own form would get around the rate limits and e-mail verification.
site.login = secure_admin_login(site.login)  # type: ignore[method-assign]


class _ReadOnly(admin.ModelAdmin[Any]):
    """A table that can be read and not changed.

    Staff see the rows of knowledge bases that they could open anyway. Superusers see all.
    """

    #: The field that leads from a row to its knowledge base.
    kb_field = "kb"
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        if request.user.is_superuser:
            return rows
        return rows.filter(**{f"{self.kb_field}__in": visible_to(request.user)})

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return request.user.is_staff

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False


@admin.register(KnowledgeBase, site=site)
class KnowledgeBases(_ReadOnly):
    kb_field = "id"
    list_display = ["name", "slug", "is_public", "last_rule_number", "unmerged_since"]
    search_fields = ["name__has_text", "slug"]


@admin.register(Rule, site=site)
class Rules(_ReadOnly):
    list_display = ["number", "kb", "status", "support", "created_at"]
    list_filter = ["status"]
    search_fields = ["=kb__slug", "text__has_text"]


@admin.register(Merge, site=site)
class Merges(_ReadOnly):
    list_display = ["number", "kb", "proven", "seconds", "finished_at"]
    ordering = ["-id"]


@admin.register(MergeState, site=site)
class MergeStates(_ReadOnly):
    list_display = ["kb", "stage", "lease_until", "seconds", "failure"]


@admin.register(Release, site=site)
class Releases(_ReadOnly):
    list_display = ["number", "kb", "published_at"]


@admin.register(AuditEntry, site=site)
class AuditEntries(_ReadOnly):
    list_display = ["at", "kb", "actor", "action", "rule"]
    list_select_related = ["kb", "actor"]
    list_filter = ["action"]

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        """Only superusers may read the log here, as it says who voted how."""
        return request.user.is_superuser


@admin.register(User, site=site)
class Accounts(UserAdmin[User]):
    """A superuser can add an account, block it, or make it staff. Only its owner can delete it."""

    fieldsets = [
        (None, {"fields": ["username", "password", "email", "is_active", "is_staff", "is_superuser"]})
    ]
    list_display = ["username", "email", "is_active", "is_staff", "date_joined"]
    list_filter = ["is_active", "is_staff"]
    search_fields = ["username__has_text", "email__has_text"]

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False
