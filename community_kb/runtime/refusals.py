"""How a service says no. The message is for the person who asked; pages and the API both show it."""

from collections.abc import Sequence

from analysis import Problem


class RefusalError(Exception):
    """The base of all refusals. `status` and `headers` are those of the HTTP answer."""

    status = 400

    @property
    def headers(self) -> dict[str, str]:
        return {}


class InvalidError(RefusalError):
    """The input cannot be accepted.

    `field` is the input at fault, `problems` are the places in its text, and `rules` are the numbers of the
    rules that stand in the way.
    """

    def __init__(
        self, message: str, field: str = "", problems: Sequence[Problem] = (), rules: Sequence[int] = ()
    ) -> None:
        super().__init__(message)
        self.field = field
        self.problems = problems
        self.rules = rules

    @classmethod
    def in_text(cls, field: str, problems: Sequence[Problem]) -> "InvalidError":
        """The refusal of a text. Its message has the first problem, and counts the others."""
        first, *others = problems
        message = f"Line {first.line}, column {first.column}: {first.message}"
        if len(others) == 1:
            message += " There is one more problem."
        elif others:
            message += f" There are {len(others)} more problems."
        return cls(message, field, problems)


class ForbiddenError(RefusalError):
    """The person may not do this."""

    status = 403


class MissingError(RefusalError):
    """There is no such thing, or the person may not know of it."""

    status = 404


class StaleError(RefusalError):
    """What the person saw has changed since."""

    status = 409


class TooFastError(RefusalError):
    """A rate limit is reached. `wait` is the seconds until it lifts."""

    status = 429

    def __init__(self, wait: int) -> None:
        super().__init__(f"That was too many in one minute. Please try again in {wait} s.")
        self.wait = wait

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.wait)}


class UnavailableError(RefusalError):
    """It cannot be done just now, and may work later."""

    status = 503
