"""Queries that are built once. The ORM takes several times longer to build a small query than to run it."""

from collections.abc import Callable, Collection
from copy import copy
from functools import lru_cache, wraps
from itertools import count
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet

P = ParamSpec("P")
M = TypeVar("M", bound=Model)
Row = TypeVar("Row")

# A stand-in must fit an integer column, and be no number that a query holds for its own reasons.
_FIRST_STAND_IN = 2_000_000_000
_LONGEST_LIST = 1024

#: An argument's type, and its length if it is a list.
_Shape = tuple[type, int | None]


def prepared(build: Callable[P, QuerySet[M, Row]]) -> Callable[P, list[Row]]:
    """`build` is called with stand-ins, so it may do nothing with its arguments but compare columns to them.

    Each is a whole number, a string, or a collection of either for an `__in` lookup.
    """

    @lru_cache(maxsize=64)
    def statement_for(shapes: tuple[_Shape, ...]) -> _Statement:
        return _Statement(build, shapes)

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[Row]:
        shapes: list[_Shape] = []
        values: list[Any] = []
        for argument in arguments:
            is_list = isinstance(argument, Collection) and not isinstance(argument, str)
            own = _padded(argument) if is_list else [argument]  # type: ignore[arg-type]
            if not own or len(own) > _LONGEST_LIST or not all(map(_is_plain, own)):
                break
            shapes.append((int if isinstance(own[0], int) else str, len(own) if is_list else None))
            values += own
        if named or len(shapes) < len(arguments):
            return list(build(*arguments, **named))
        return statement_for(tuple(shapes)).run(values)

    return run


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def _padded(items: Collection[Any]) -> list[Any]:
    """To a power of two, so that a few statements serve all lengths."""
    listed = list(items)
    return listed + listed[:1] * ((1 << (len(listed) - 1).bit_length()) - len(listed))


def _is_plain(value: object) -> bool:
    """The ORM knows what to do with the rest, such as a number that no column can hold."""
    return isinstance(value, str) or (isinstance(value, int) and abs(value) < 2**31)


class _Statement:
    def __init__(self, build: Callable[..., QuerySet[Any, Any]], shapes: tuple[_Shape, ...]) -> None:
        numbers = count(_FIRST_STAND_IN)
        lists = [[kind(next(numbers)) for _ in range(length or 1)] for kind, length in shapes]
        places = {value: at for at, value in enumerate(value for own in lists for value in own)}
        self._rows = build(*(own if shape[1] else own[0] for own, shape in zip(lists, shapes, strict=True)))
        self._compiler: Any = self._rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, parameters = self._compiler.as_sql()
        if places.keys() - set(parameters):
            raise TypeError(f"{build.__name__} does not hand each argument to the database as it is.")
        self._parameters = [(places.get(parameter), parameter) for parameter in parameters]
        converters = self._compiler.get_converters([column for column, *_ in self._compiler.select])
        self._compiler.get_converters = lambda columns: converters

    def run(self, values: list[Any]) -> list[Any]:
        """Lets the ORM run it and make the rows, on copies, as threads share the statement."""
        parameters = [fixed if at is None else values[at] for at, fixed in self._parameters]
        compiler, query, rows = copy(self._compiler), copy(self._rows.query), self._rows.__class__()
        compiler.connection = connections[DEFAULT_DB_ALIAS]
        compiler.as_sql = lambda: (self._sql, parameters)
        vars(query)["get_compiler"] = lambda *alias, **options: compiler
        vars(rows).update(vars(self._rows), _query=query, _db=DEFAULT_DB_ALIAS)
        return list(rows)
