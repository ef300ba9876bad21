"""A release's number, or `latest`, as a part of an address."""

from community_kb.releases.publishing import LATEST, ReleaseName


class ReleaseConverter:
    regex = f"[0-9]+|{LATEST}"

    def to_python(self, value: str) -> ReleaseName:
        return LATEST if value == LATEST else int(value)

    def to_url(self, value: ReleaseName) -> str:
        return str(value)
