"""Filters for numbers, times and dictionaries, which know nothing of rules."""

from datetime import datetime
from typing import Any

from django import template
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()


@register.filter
def signed(number: int) -> str:
    """The number with a plus or a true minus sign, unless it is 0."""
    if not number:
        return "0"
    return f"{number:+,}".replace("-", "−")


@register.filter
def percent(rate: float) -> str:
    return f"{rate:.0%}"


@register.filter
def counted(number: int | None, noun: str) -> str:
    """The number with its noun, as in "1 rule" or "1,200 rules". A missing number counts as 0."""
    if number == 1:
        return f"1 {noun}"
    return f"{number or 0:,} {noun}s"


@register.filter
def ago(moment: datetime) -> SafeString:
    """How long ago the moment was, in its largest unit, with the exact time as a tooltip."""
    # Another machine's clock may be a little ahead.
    in_the_past = min(moment, timezone.now())
    words = naturaltime(in_the_past).replace("now", "just now")
    if "," in words:
        largest_unit, _, _ = words.partition(",")
        words = f"{largest_unit} ago"
    exact = f"{moment:%d %B %Y, %H:%M} UTC"
    return format_html('<time datetime="{}" title="{}">{}</time>', moment.isoformat(), exact, words)


@register.filter
def get(mapping: dict[Any, Any], key: object) -> Any:
    """Looks up a key that is in a variable, which a template cannot do by itself."""
    return mapping.get(key)
