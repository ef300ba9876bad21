"""Which addresses the operator lets this site call."""

import re

from django.conf import settings

# Stricter than any library's parser, so that none of them can see another host in it.
_ADDRESS = re.compile(
    r"(https?)://([a-z0-9.-]+|\[[0-9a-f:]+\])(?::([0-9]{1,5}))?(?:[/?][!-\[\]-~]*)?", re.IGNORECASE | re.ASCII
)
_PORTS = {"http": 80, "https": 443}


def objection_to(url: str) -> str | None:
    """Nothing is looked up or connected to."""
    allowed = settings.WEBHOOK_HOSTS
    if not allowed:
        return "Webhooks are off until this site's operator lists the hosts that it may call."
    found = _ADDRESS.fullmatch(url)
    if not found:
        return "Give an address such as https://shop.example.org/hook, with no user name and no spaces."
    host, usual = found[2].lower(), _PORTS[found[1].lower()]
    port = int(found[3] or usual)
    if f"{host}:{port}" in allowed or (host in allowed and port == usual):
        return None
    return (
        f"This site may not call {host}{f':{port}' * (port != usual)}. Its operator can add it to the list."
    )
