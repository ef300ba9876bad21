"""The callback by which slow work, such as a merge, tells its caller how far it has got."""

from collections.abc import Callable
from typing import TypeAlias

#: A function that is called with the name of a stage, the steps that are done, and the steps in all.
Progress: TypeAlias = Callable[[str, int, int], None]


def silently(stage: str, done: int, total: int) -> None:
    """The `Progress` that tells nobody."""
