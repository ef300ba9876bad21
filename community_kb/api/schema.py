from drf_spectacular.openapi import AutoSchema


class Schema(AutoSchema):
    def get_tags(self) -> list[str]:
        """An operation is filed under the name of its module."""
        return [self.view.__module__.rpartition(".")[2]]
