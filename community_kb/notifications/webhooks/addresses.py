"""Which addresses the operator lets this site call."""

import re

from django.conf import settings

# Stricter than any library's parser, so that none of them can see another host in it.
_ADDRESS = re.compile(
    r"(?P<scheme>https?)://"
    r"(?P<host>[a-z0-9.-]+|\[[0-9a-f:]+\])"
    r"(?::(?P<port>[0-9]{1,5}))?"
    r"(?:[/?][!-\[\]-~]*)?",  # The rest is printable ASCII, without a space or a backslash.
    re.IGNORECASE | re.ASCII,
)
_USUAL_PORTS = {"http": 80, "https": 443}


def reason_not_to_call(url: str) -> str | None:
    """Why the site may not call this address, or `None` if it may. Nothing is looked up or connected to."""
    allowed = settings.WEBHOOK_HOSTS
    if not allowed:
        return "Webhooks are off until this site's operator lists the hosts that it may call."
    match = _ADDRESS.fullmatch(url)
    if not match:
        return "Give an address such as https://shop.example.org/hook, with no user name and no spaces."
    host = match["host"].lower()
    usual_port = _USUAL_PORTS[match["scheme"].lower()]
    port = int(match["port"] or usual_port)
    with_port = f"{host}:{port}"
    shortest = host if port == usual_port else with_port
    if shortest in allowed or with_port in allowed:
        return None
    return f"This site may not call {shortest}. Its operator can add it to the list."
