from django.apps import AppConfig
from django.db.backends.signals import connection_created

from community_kb.accounts.converters import register_username_converter
from community_kb.database.connections import tune_planner
from community_kb.database.search import register_lookups


class OperationsConfig(AppConfig):
    name = "community_kb.operations"

    def ready(self) -> None:
        connection_created.connect(tune_planner)
        register_lookups()
        register_username_converter()
