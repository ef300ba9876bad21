"""What the app's containers are told. Compose's `${...}` is the shell's syntax, so a shell expands it."""

import subprocess

import pytest

from tests.support.cluster import COMPOSE

NEEDED = {"COMMUNITY_KB_URL": "https://kb.example.org", "COMMUNITY_KB_SECRET": "s", "POSTGRES_PASSWORD": "p"}
BUNDLED = {"DATABASE_URL": "postgres://kb:p@postgres/kb", "REDIS_URL": "redis://redis/0"}
OWN = {"DATABASE_URL": "postgres://me:x@db.example.org/kb", "REDIS_URL": "rediss://redis.example.org/3"}
APP_SERVICES = [service for service in COMPOSE["services"].values() if "build" in service]


def environment_of(service, env_file):
    """As in Compose, `environment` wins over the file."""
    environment = dict(env_file)
    for name, template in service["environment"].items():
        command = ["/bin/sh", "-c", f'printf %s "{template}"']
        environment[name] = subprocess.check_output(command, env=env_file, text=True)
    return environment


@pytest.mark.parametrize(
    ("given", "expected"), [({}, BUNDLED), (dict.fromkeys(OWN, ""), BUNDLED), (OWN, OWN)]
)
def test_the_bundled_servers_are_used_unless_the_env_file_names_others(given, expected):
    assert APP_SERVICES
    for service in APP_SERVICES:
        assert environment_of(service, NEEDED | given) == NEEDED | expected
