"""Queries that are built once. The ORM takes several times longer to build a small query than to run it.

A function with `@prepared` is called once with *stand-ins*: made-up arguments, such as 2000000000, that occur
nowhere else. The ORM compiles its query to SQL and a list of parameters, in which the stand-ins show where
each argument has ended up:

    Rule.objects.filter(kb=2000000000, status="core")   ->   "... kb_id = %s AND status = %s"
                                                             [2000000000, "core"]

Each real call then reuses that SQL, with its own arguments in place of the stand-ins. The SQL depends only on
the arguments' types and lengths, so one statement is kept for each combination of those.

This relies on how Django's compiler works inside, as `_Statement.run` describes. So Django's minor version is
pinned, and `tests/app/test_prepared.py` compares prepared queries with the ORM's own.
"""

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
_ArgumentType = tuple[type, int | None]


def prepared(build: Callable[P, QuerySet[M, Row]]) -> Callable[P, list[Row]]:
    """Turns a function that builds a queryset into one that gives the list of its rows, from prepared SQL.

    `build` is called with stand-ins, so it may do nothing with its arguments but compare columns to them.
    Each is a whole number, a string, or a collection of either for an `__in` lookup.
    """

    @lru_cache(maxsize=64)
    def statement_for(argument_types: tuple[_ArgumentType, ...]) -> _Statement:
        return _Statement(build, argument_types)

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[Row]:
        argument_types: list[_ArgumentType] = []
        values: list[Any] = []
        for argument in arguments:
            is_list = isinstance(argument, Collection) and not isinstance(argument, str)
            items = _padded(argument) if is_list else [argument]  # type: ignore[arg-type]
            if not items or len(items) > _LONGEST_LIST or not all(map(_is_plain, items)):
                break
            argument_types.append(
                (int if isinstance(items[0], int) else str, len(items) if is_list else None)
            )
            values += items
        needs_the_orm = named or len(argument_types) < len(arguments)  # The loop stopped at an argument.
        if needs_the_orm:
            return list(build(*arguments, **named))
        return statement_for(tuple(argument_types)).run(values)

    return run


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def _padded(items: Collection[Any]) -> list[Any]:
    """Repeats the first item until the length is a power of two, so that few statements serve all lengths."""
    listed = list(items)
    power_of_two = 1 << (len(listed) - 1).bit_length()
    padding = listed[:1] * (power_of_two - len(listed))
    return listed + padding


def _is_plain(value: object) -> bool:
    """Whether a value can go into prepared SQL. With any other, the ORM builds the query as usual."""
    return isinstance(value, str) or (isinstance(value, int) and abs(value) < 2**31)


class _Statement:
    """One compiled query, for arguments of certain types and lengths."""

    def __init__(
        self, build: Callable[..., QuerySet[Any, Any]], argument_types: tuple[_ArgumentType, ...]
    ) -> None:
        numbers = count(_FIRST_STAND_IN)
        arguments = []
        # For each stand-in, the place of its real value among those that `run` gets.
        places: dict[object, int] = {}
        for kind, length in argument_types:
            stand_ins = [kind(next(numbers)) for _ in range(length or 1)]
            for stand_in in stand_ins:
                places[stand_in] = len(places)
            arguments.append(stand_ins if length else stand_ins[0])
        self._rows = build(*arguments)
        self._compiler: Any = self._rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, parameters = self._compiler.as_sql()
        if places.keys() - set(parameters):
            raise TypeError(f"{build.__name__} does not hand each argument to the database as it is.")
        # For each parameter of the SQL: the place of its value, or None and a constant of the query's own.
        self._parameters = [(places.get(parameter), parameter) for parameter in parameters]
        # The functions that turn columns into Python values never change, so they are looked up once too.
        converters = self._compiler.get_converters([column for column, *_ in self._compiler.select])
        self._compiler.get_converters = lambda columns: converters

    def run(self, values: list[Any]) -> list[Any]:
        """Runs the query with these values, and gives its rows as the ORM would make them.

        Iterating a queryset calls `query.get_compiler()`, and that compiler's `as_sql()` is the slow step. So
        both are replaced, on copies, since threads share the statement: `get_compiler` gives the prepared
        compiler, and its `as_sql` gives the stored SQL. The ORM does all the rest as usual.
        """
        parameters = [fixed if at is None else values[at] for at, fixed in self._parameters]
        compiler, query, rows = copy(self._compiler), copy(self._rows.query), self._rows.__class__()
        compiler.connection = connections[DEFAULT_DB_ALIAS]
        compiler.as_sql = lambda: (self._sql, parameters)
        vars(query)["get_compiler"] = lambda *alias, **options: compiler
        vars(rows).update(vars(self._rows), _query=query, _db=DEFAULT_DB_ALIAS)
        return list(rows)
