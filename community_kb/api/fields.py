"""The kinds of value that many routes take or give."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.fields import empty

from community_kb.releases.counts.tasks import CountState
from community_kb.releases.publishing import LATEST

#: The largest whole number that every JSON reader holds exactly. Both databases can compare with it.
LARGEST = 2**53 - 1


class Shape(s.Serializer[Any]):
    pass


class Flag(s.BooleanField):
    # A form that leaves a flag out says nothing about it. DRF would take it for an unticked box.
    default_empty_html = empty


@extend_schema_field({"type": "string", "format": "binary"})
class File(s.FileField):
    pass


def number(**options: Any) -> s.IntegerField:
    return s.IntegerField(min_value=0, max_value=LARGEST, **options)


def numbers(**options: Any) -> s.ListField:
    return s.ListField(child=s.IntegerField(), **options)


def sentences(**options: Any) -> s.ListField:
    return s.ListField(child=s.CharField(), **options)


def prose(most: int, **options: Any) -> s.CharField:
    """Optional text."""
    return s.CharField(max_length=most, allow_blank=True, required=False, **options)


def exact(**options: Any) -> s.CharField:
    """A name, or text in which places are counted, so that spaces at its ends matter."""
    return s.CharField(trim_whitespace=False, **options)


def assignment(**options: Any) -> s.DictField:
    """Variables with a value each."""
    return s.DictField(child=exact(), **options)


def username(**options: Any) -> s.CharField:
    """Null for an account that was deleted, and for what nobody wrote."""
    return s.CharField(allow_null=True, **options)


def seen_revision() -> s.IntegerField:
    help_text = "The `revision` that you last read. If what you act on has changed since, the answer is 409."
    return number(required=False, allow_null=True, help_text=help_text)


class Choice(Shape):
    variable = exact()
    value = exact()


class Quoted(Shape):
    id = s.IntegerField(source="number")
    text = s.CharField()


@extend_schema_field(
    {"oneOf": [{"type": "integer", "minimum": 0, "maximum": LARGEST}, {"enum": [LATEST], "type": "string"}]}
)
class ReleaseField(s.IntegerField):
    """A release's number, or `latest`."""

    def to_internal_value(self, data: Any) -> Any:
        return LATEST if data == LATEST else number().run_validation(data)


class Count(Shape):
    state = s.ChoiceField(list(CountState), help_text="Ask again while it is `counting`.")
    number = s.CharField(allow_null=True, help_text="In digits, as it can be very large.")
