"""The site's addresses. Those of the pages and of the API are in their packages."""

from django.urls import include, path

from community_kb.operations import admin
from community_kb.operations.health import healthz

urlpatterns = [
    path("", include("community_kb.pages.urls")),
    path("api/", include("community_kb.api.urls")),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
    path("healthz", healthz, name="healthz"),
]

handler400 = "community_kb.pages.errors.bad_request"
handler403 = "community_kb.pages.errors.forbidden"
handler404 = "community_kb.pages.errors.not_found"
handler429 = "community_kb.pages.errors.too_fast"
handler500 = "community_kb.pages.errors.server_error"
