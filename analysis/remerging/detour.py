"""How the short way gives up."""


class WholeMergeNeededError(Exception):
    """The change is too large or too deep, or time ran out. Whatever raised this is of no further use."""
