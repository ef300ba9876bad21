"""The Django app, whose label differs from its name."""

from django.apps import AppConfig


class ReleasesConfig(AppConfig):
    name = "community_kb.releases"
    # Tables, applied migrations, backups and the admin's addresses all carry this label, so it cannot change.
    label = "moderation"
