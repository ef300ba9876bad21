"""What must be registered with Django once, when any process of the site starts."""

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.urls import register_converter

from community_kb.accounts.converters import UsernameConverter
from community_kb.runtime.database.connections import tune_planner
from community_kb.runtime.database.search import register_lookups


class OperationsConfig(AppConfig):
    name = "community_kb.operations"

    def ready(self) -> None:
        connection_created.connect(tune_planner)
        register_lookups()
        from community_kb.releases.converters import ReleaseConverter  # It needs the models.

        register_converter(UsernameConverter, "username")
        register_converter(ReleaseConverter, "release")
