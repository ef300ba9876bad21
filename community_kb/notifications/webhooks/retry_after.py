"""The header with which a receiver asks for a pause."""

from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

#: A slip in a receiver's header must not silence its webhook for good.
LONGEST_PAUSE = timedelta(days=1)


def end_of_pause(header: str, now: datetime) -> datetime | None:
    """When the pause ends that a `Retry-After` header asks for, as a number of seconds or as a date.

    Any other header asks for no pause.
    """
    text = header.strip()
    if text.isascii() and text.isdecimal():
        seconds = min(float(text), LONGEST_PAUSE.total_seconds())
        return now + timedelta(seconds=seconds)
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    if date.tzinfo is None:
        date = date.replace(tzinfo=UTC)
    return min(date, now + LONGEST_PAUSE)
