"""Reads the settings that come from the environment, and refuses bad ones."""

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
_MAIL_SCHEMES = ("consolemail", "smtp", "smtp+tls", "smtp+ssl", "smtps", "filemail", "dummymail")
_TLS_OPTIONS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_cert_reqs", "ssl_check_hostname")
# libpq's own defaults would wait for hours on a connection that has gone silent.
_POSTGRES_TIMEOUTS = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}


class BadSettingError(Exception):
    """One line that names the variable. It never quotes a URL, which may hold a password."""


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def choice(name: str, *choices: str) -> str:
    """The first choice is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise BadSettingError(f"{name} must be one of {', '.join(sorted(set(choices)))}, not {value!r}.")
    return value


def seconds(name: str, default: float, least: float = 0.1) -> float:
    value = text(name, str(default))
    with contextlib.suppress(ValueError):
        if least <= float(value) <= 86_400:
            return float(value)
    raise BadSettingError(f"{name} must be a number of seconds from {least} to 86400, not {value!r}.")


def url(name: str, *schemes: str, default: str = "") -> str:
    value = text(name, default)
    if value and not value.startswith(tuple(f"{scheme}://" for scheme in schemes)):
        raise BadSettingError(f"{name} must begin with one of {', '.join(f'{s}://' for s in schemes)}.")
    try:
        _ = urlsplit(value).port
    except ValueError:
        raise BadSettingError(
            f"{name} has a bad host or port. In a password, write / as %2F, # as %23 and ? as %3F."
        ) from None
    return value


def site_url() -> str:
    parts = urlsplit(url("COMMUNITY_KB_URL", "https", "http", default="http://127.0.0.1:8000"))
    if not parts.hostname or parts.username or parts.path.strip("/") or parts.query or parts.fragment:
        raise BadSettingError("COMMUNITY_KB_URL must name a host and no path, as in https://kb.example.org.")
    return f"{parts.scheme}://{parts.netloc.lower()}"


def rate_limits(defaults: dict[str, int]) -> dict[str, int]:
    """A limit that is off is left out."""
    name, limits = "COMMUNITY_KB_RATE_LIMITS", dict(defaults)
    if text(name).lower() == "off":
        return {}
    for entry in filter(str.strip, text(name).lower().split(",")):
        action, _, amount = map(str.strip, entry.partition("="))
        if action not in defaults:
            raise BadSettingError(f"{name} has no limit {action!r}. There are {', '.join(defaults)}.")
        if amount == "off":
            limits.pop(action, None)
        elif amount.isdecimal() and len(amount) < 10 and int(amount):
            limits[action] = int(amount)
        else:
            raise BadSettingError(f"{name}: {action} must be a number a minute, or off, not {amount!r}.")
    return limits


def webhook_hosts() -> list[str]:
    name = "COMMUNITY_KB_WEBHOOK_HOSTS"
    hosts = text(name).lower().replace(",", " ").split()
    if not all(re.fullmatch(r"([a-z0-9.-]+|\[[0-9a-f:]+\])(:[1-9][0-9]{0,4})?", host) for host in hosts):
        raise BadSettingError(f"{name} must list hosts, as in shop.example.org, erp.example.org:8443.")
    return hosts


def openid_connect() -> list[dict[str, Any]]:
    """The provider, if there is one, as allauth takes it."""
    names = [f"COMMUNITY_KB_OIDC_{part}" for part in ("URL", "CLIENT_ID", "SECRET")]
    missing = [name for name in names if not text(name)]
    if missing == names:
        return []
    if missing:
        raise BadSettingError(f"OpenID Connect also needs {' and '.join(missing)}.")
    provider = {
        "provider_id": "sso",
        "name": text("COMMUNITY_KB_OIDC_NAME", "Single sign-on"),
        "client_id": text(names[1]),
        "secret": text(names[2]),
        "settings": {"server_url": url(names[0], "https", "http").rstrip("/"), "oauth_pkce_enabled": True},
    }
    return [provider]


def mail() -> dict[str, Any]:
    address = url("EMAIL_URL", *_MAIL_SCHEMES, default="consolemail://")
    # SMTPS is TLS from the start. django-environ would take it for STARTTLS.
    address = re.sub(r"^smtps://", "smtp+ssl://", address)
    return {"EMAIL_TIMEOUT": 20, **environ.Env.email_url_config(address)}


def data_folder() -> Path:
    folder = Path(text("COMMUNITY_KB_DATA", "community-kb-data")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadSettingError(f"COMMUNITY_KB_DATA: {folder} cannot be used: {error.strerror}.") from None
    return folder


def secret(folder: Path) -> str:
    path = folder / "secret"
    try:
        value = text("COMMUNITY_KB_SECRET") or _generated(path)
    except OSError as error:
        raise BadSettingError(f"COMMUNITY_KB_DATA: {path} cannot be used: {error.strerror}.") from None
    if len(value) < _SECRET_CHARACTERS:
        source = "COMMUNITY_KB_SECRET" if text("COMMUNITY_KB_SECRET") else path
        raise BadSettingError(f"{source} must have at least {_SECRET_CHARACTERS} random characters.")
    return value


def _generated(path: Path) -> str:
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
    """The address without its query, and the TLS options, which the broker and the cache then share."""
    address, _, query = url("REDIS_URL", "redis", "rediss").partition("?")
    if not (urlsplit(address).path.strip("/") or "0").isdecimal():
        raise BadSettingError("REDIS_URL must end in a database's number, as in redis://localhost:6379/0.")
    options = dict(parse_qsl(query, keep_blank_values=True))
    tls = _redis_tls(options) if address.startswith("rediss:") else {}
    if options:
        raise BadSettingError(
            f"REDIS_URL takes only these options, with rediss://: {', '.join(_TLS_OPTIONS)}."
        )
    return address, tls


def _redis_tls(options: dict[str, str]) -> dict[str, Any]:
    """Takes the options that it knows out of `options`."""
    ca, certificate, key, required, check_name = (options.pop(name, "") for name in _TLS_OPTIONS)
    for path in filter(None, (ca, certificate, key)):
        if not (Path(path).is_file() and os.access(path, os.R_OK)):
            raise BadSettingError(f"REDIS_URL names the file {path}, which cannot be read.")
    verifies = required.lower().removeprefix("cert_") != "none"
    return {
        "ssl_ca_certs": ca or None,
        "ssl_certfile": certificate or None,
        "ssl_keyfile": key or None,
        "ssl_cert_reqs": ssl.CERT_REQUIRED if verifies else ssl.CERT_NONE,
        "ssl_check_hostname": verifies and check_name.lower() != "false",
    }


def broker_socket(folder: Path) -> Path:
    """In the data folder, unless that path would not do as a socket's address or in a URL."""
    path = folder / "broker.sock"
    if len(os.fsencode(path)) <= _SOCKET_PATH_BYTES and path.as_uri() == f"file://{path}":
        return path
    return Path("/tmp", f"community-kb-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}", path.name)


def database(folder: Path) -> dict[str, Any]:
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
