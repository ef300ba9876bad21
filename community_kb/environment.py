"""Reads the settings that come from the environment, and refuses bad ones."""

import hashlib
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

# The longest path that a Unix socket can have on both Linux and macOS.
_SOCKET_PATH_BYTES = 100


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def choice(name: str, *choices: str) -> str:
    """The first choice is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def seconds(name: str, default: float) -> float:
    value = text(name, str(default))
    try:
        if 0.1 <= float(value) <= 86_400:
            return float(value)
    except ValueError:
        pass
    raise ImproperlyConfigured(f"{name} must be a number of seconds from 0.1 to 86400, not {value!r}.")


def data_folder() -> Path:
    folder = Path(text("COMMUNITY_KB_DATA", "community-kb-data")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"COMMUNITY_KB_DATA: {folder} cannot be used: {error.strerror}.") from None
    return folder


def generated_secret(folder: Path) -> str:
    path = folder / "secret"
    if not path.exists():
        # Linking is atomic, so processes that start together agree on one secret.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()


def broker_socket(folder: Path) -> Path:
    """In the data folder, unless that path would not do as a socket's address or in a URL."""
    path = folder / "broker.sock"
    if len(os.fsencode(path)) <= _SOCKET_PATH_BYTES and path.as_uri() == f"file://{path}":
        return path
    return Path("/tmp", f"community-kb-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}", path.name)


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "db.sqlite3"}
    if url := text("DATABASE_URL"):
        if not url.startswith(("postgres://", "postgresql://", "sqlite://")):
            raise ImproperlyConfigured("DATABASE_URL must begin with postgres:// or sqlite://.")
        config = environ.Env.db_url_config(url)
    if config["ENGINE"].endswith("sqlite3"):
        # Without IMMEDIATE, a transaction that reads and then writes fails at once if another is writing.
        config["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL",
        }
    return config | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
