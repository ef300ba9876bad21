from django.apps import AppConfig
from django.db.backends.signals import connection_created

from community_kb.database import tune_planner


class OperationsConfig(AppConfig):
    name = "community_kb.operations"

    def ready(self) -> None:
        connection_created.connect(tune_planner)
