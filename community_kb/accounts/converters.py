"""A user name as a part of an address."""

from django.urls.converters import StringConverter


class UsernameConverter(StringConverter):
    """Browsers and HTTP clients read “.” and “..” as steps in the path, even when they are percent-encoded.

    So any name may have a “~” in front, which no user name holds, and these two get one.
    """

    def to_python(self, value: str) -> str:
        return value.removeprefix("~")

    def to_url(self, value: str) -> str:
        return f"~{value}" if value in (".", "..") else value
