"""Reads the settings that come from environment variables, and refuses bad ones.

`settings.py` calls one function here for each variable. docs/operating.md lists them all.
"""

import contextlib
import hashlib
import os
import re
import secrets
import ssl
import tempfile
import warnings
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import environ

# The longest path that a Unix socket can have on both Linux and macOS.
_SOCKET_PATH_BYTES = 100
_SECRET_CHARACTERS = 50
_MOST_SECONDS = 86_400
_MOST_LIMIT_DIGITS = 9
_HOST_AND_PORT = re.compile(r"([a-z0-9.-]+|\[[0-9a-f:]+\])(:[1-9][0-9]{0,4})?")
_MAIL_SCHEMES = ("consolemail", "smtp", "smtp+tls", "smtp+ssl", "smtps", "filemail", "dummymail")
_TLS_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")
_TLS_OPTIONS = (*_TLS_FILES, "ssl_cert_reqs", "ssl_check_hostname")
# libpq's own defaults would wait for hours on a connection that has gone silent.
_POSTGRES_TIMEOUTS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}


class BadSettingError(Exception):
    """A variable has a value that cannot be used.

    The message is one line that names the variable. It never quotes a URL, which may hold a password.
    """


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def choice(name: str, *choices: str) -> str:
    """Reads a variable that must be one of `choices`. The first of them is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        allowed = ", ".join(sorted(set(choices)))
        raise BadSettingError(f"{name} must be one of {allowed}, not {value!r}.")
    return value


def seconds(name: str, default: float, least: float = 0.1) -> float:
    value = text(name, str(default))
    with contextlib.suppress(ValueError):
        if least <= float(value) <= _MOST_SECONDS:
            return float(value)
    raise BadSettingError(
        f"{name} must be a number of seconds from {least} to {_MOST_SECONDS}, not {value!r}."
    )


def url(name: str, *schemes: str, default: str = "") -> str:
    """Reads a variable that is empty, or else an address with one of these schemes."""
    value = text(name, default)
    beginnings = tuple(f"{scheme}://" for scheme in schemes)
    if value and not value.startswith(beginnings):
        raise BadSettingError(f"{name} must begin with one of {', '.join(beginnings)}.")
    try:
        _ = urlsplit(value).port  # Asking for the port is what checks it.
    except ValueError:
        raise BadSettingError(
            f"{name} has a bad host or port. In a password, write / as %2F, # as %23 and ? as %3F."
        ) from None
    return value


def site_url() -> str:
    """The address at which people reach the site, with no slash at its end."""
    address = url("COMMUNITY_KB_URL", "https", "http", default="http://127.0.0.1:8000")
    parts = urlsplit(address)
    has_more_than_a_host = parts.username or parts.path.strip("/") or parts.query or parts.fragment
    if not parts.hostname or has_more_than_a_host:
        raise BadSettingError("COMMUNITY_KB_URL must name a host and no path, as in https://kb.example.org.")
    return f"{parts.scheme}://{parts.netloc.lower()}"


def proxy_count(*, is_https: bool) -> int:
    """How many proxies stand in front of the site. An https address needs one, as the app speaks no TLS."""
    default = "1" if is_https else "0"
    return int(choice("COMMUNITY_KB_PROXIES", default, "0", "1", "2", "3"))


def rate_limits(defaults: dict[str, int]) -> dict[str, int]:
    """The defaults, changed by entries such as `vote=100, import=off`. A limit that is off is left out."""
    name = "COMMUNITY_KB_RATE_LIMITS"
    entries = text(name).lower()
    if entries == "off":
        return {}
    limits = dict(defaults)
    for entry in entries.split(","):
        if not entry.strip():
            continue
        action, _, amount = (part.strip() for part in entry.partition("="))
        if action not in defaults:
            raise BadSettingError(f"{name} has no limit {action!r}. There are {', '.join(defaults)}.")
        if amount == "off":
            limits.pop(action, None)
        elif amount.isdecimal() and len(amount) <= _MOST_LIMIT_DIGITS and int(amount) > 0:
            limits[action] = int(amount)
        else:
            raise BadSettingError(f"{name}: {action} must be a number a minute, or off, not {amount!r}.")
    return limits


def webhook_hosts() -> list[str]:
    """The hosts that webhooks may call, each with its port if that is not the usual one."""
    name = "COMMUNITY_KB_WEBHOOK_HOSTS"
    hosts = text(name).lower().replace(",", " ").split()
    if not all(_HOST_AND_PORT.fullmatch(host) for host in hosts):
        raise BadSettingError(f"{name} must list hosts, as in shop.example.org, erp.example.org:8443.")
    return hosts


def openid_connect() -> list[dict[str, Any]]:
    """The OpenID Connect provider, as a list of one in the form that allauth takes, or an empty list."""
    needed = ["COMMUNITY_KB_OIDC_URL", "COMMUNITY_KB_OIDC_CLIENT_ID", "COMMUNITY_KB_OIDC_SECRET"]
    missing = [name for name in needed if not text(name)]
    if missing == needed:
        return []
    if missing:
        raise BadSettingError(f"OpenID Connect also needs {' and '.join(missing)}.")
    server_url = url("COMMUNITY_KB_OIDC_URL", "https", "http").rstrip("/")
    provider = {
        "provider_id": "sso",
        "name": text("COMMUNITY_KB_OIDC_NAME", "Single sign-on"),
        "client_id": text("COMMUNITY_KB_OIDC_CLIENT_ID"),
        "secret": text("COMMUNITY_KB_OIDC_SECRET"),
        "settings": {"server_url": server_url, "oauth_pkce_enabled": True},
    }
    return [provider]


def mail() -> dict[str, Any]:
    """Django's `EMAIL_…` settings, by name."""
    address = url("EMAIL_URL", *_MAIL_SCHEMES, default="consolemail://")
    # SMTPS is TLS from the start. django-environ would take it for STARTTLS.
    address = re.sub(r"^smtps://", "smtp+ssl://", address)
    return {"EMAIL_TIMEOUT": 20, **environ.Env.email_url_config(address)}


def data_folder() -> Path:
    """The folder for the site's own files. It is made if it is not there."""
    folder = Path(text("COMMUNITY_KB_DATA", "community-kb-data")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadSettingError(f"COMMUNITY_KB_DATA: {folder} cannot be used: {error.strerror}.") from None
    return folder


def secret(folder: Path) -> str:
    """Django's secret key: from the environment, or else one that is generated once and kept in `folder`."""
    path = folder / "secret"
    try:
        value = text("COMMUNITY_KB_SECRET") or _stored_secret(path)
    except OSError as error:
        raise BadSettingError(f"COMMUNITY_KB_DATA: {path} cannot be used: {error.strerror}.") from None
    if len(value) < _SECRET_CHARACTERS:
        source = "COMMUNITY_KB_SECRET" if text("COMMUNITY_KB_SECRET") else path
        raise BadSettingError(f"{source} must have at least {_SECRET_CHARACTERS} random characters.")
    return value


def _stored_secret(path: Path) -> str:
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(_SECRET_CHARACTERS))
            draft.flush()
            os.fsync(draft.fileno())
            # Linking is atomic, so processes that start together agree on one secret.
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text()


def redis() -> tuple[str, dict[str, Any]]:
    """Splits REDIS_URL into its address and its TLS options, which the broker and the cache then share."""
    address, _, query = url("REDIS_URL", "redis", "rediss").partition("?")
    database_number = urlsplit(address).path.strip("/")
    if database_number and not database_number.isdecimal():
        raise BadSettingError("REDIS_URL must end in a database's number, as in redis://localhost:6379/0.")
    options = dict(parse_qsl(query, keep_blank_values=True))
    uses_tls = address.startswith("rediss:")
    tls = _redis_tls(options) if uses_tls else {}
    if options.keys() - tls.keys():
        raise BadSettingError(
            f"REDIS_URL takes only these options, with rediss://: {', '.join(_TLS_OPTIONS)}."
        )
    return address, tls


def _redis_tls(options: dict[str, str]) -> dict[str, Any]:
    """Gives each of the TLS options a value. The server's certificate is verified unless they say not to."""
    tls: dict[str, Any] = {}
    for name in _TLS_FILES:
        path = options.get(name) or None
        if path and not (Path(path).is_file() and os.access(path, os.R_OK)):
            raise BadSettingError(f"REDIS_URL names the file {path}, which cannot be read.")
        tls[name] = path
    requirement = options.get("ssl_cert_reqs", "").lower()
    verifies = requirement not in ("none", "cert_none")
    checks_name = options.get("ssl_check_hostname", "").lower() != "false"
    tls["ssl_cert_reqs"] = ssl.CERT_REQUIRED if verifies else ssl.CERT_NONE
    tls["ssl_check_hostname"] = verifies and checks_name
    return tls


def broker_socket(folder: Path) -> Path:
    """Where the embedded broker listens: in the data folder, or under /tmp if that path would not do."""
    path = folder / "broker.sock"
    is_short_enough = len(os.fsencode(path)) <= _SOCKET_PATH_BYTES
    needs_no_escaping = path.as_uri() == f"file://{path}"
    if is_short_enough and needs_no_escaping:
        return path
    digest = hashlib.sha256(os.fsencode(folder)).hexdigest()
    return Path("/tmp", f"community-kb-{digest[:16]}", path.name)


def database(folder: Path) -> dict[str, Any]:
    """Django's settings for the database that DATABASE_URL names, or else for SQLite in `folder`."""
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "db.sqlite3"}
    if address := url("DATABASE_URL", "postgres", "postgresql", "sqlite"):
        with warnings.catch_warnings(action="ignore"):
            config = environ.Env.db_url_config(address)
        if config.get("NAME") in (None, "", ":memory:"):
            raise BadSettingError("DATABASE_URL must end in a database's name, or for SQLite a file's path.")
    if config["ENGINE"].endswith("sqlite3"):
        # Without IMMEDIATE, a transaction that reads and then writes fails at once if another is writing.
        config["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA mmap_size=1073741824",
        }
    else:
        config["OPTIONS"] = _POSTGRES_TIMEOUTS | config.get("OPTIONS", {})
    return config | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
