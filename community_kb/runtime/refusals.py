"""How a service says no. The message is for the person who asked; pages and the API both show it."""

from collections.abc import Sequence

from analysis import Problem


class RefusalError(Exception):
    status = 400

    @property
    def headers(self) -> dict[str, str]:
        return {}


class InvalidError(RefusalError):
    """`field` is the input at fault, `problems` the places in its text, and `rules` those in the way."""

    def __init__(
        self, message: str, field: str = "", problems: Sequence[Problem] = (), rules: Sequence[int] = ()
    ) -> None:
        super().__init__(message)
        self.field, self.problems, self.rules = field, problems, rules

    @classmethod
    def in_text(cls, field: str, problems: Sequence[Problem]) -> "InvalidError":
        first = problems[0]
        more = f" There are {len(problems) - 1} more problems." if len(problems) > 2 else ""
        more = more or " There is one more problem." * (len(problems) == 2)
        return cls(f"Line {first.line}, column {first.column}: {first.message}{more}", field, problems)


class ForbiddenError(RefusalError):
    status = 403


class MissingError(RefusalError):
    status = 404


class StaleError(RefusalError):
    """What the person saw has changed since."""

    status = 409


class TooFastError(RefusalError):
    status = 429

    def __init__(self, wait: int) -> None:
        super().__init__(f"That was too many in one minute. Please try again in {wait} s.")
        self.wait = wait

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.wait)}


class UnavailableError(RefusalError):
    status = 503
