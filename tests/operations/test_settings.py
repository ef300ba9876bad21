import os
import runpy

import pytest

from community_kb.runtime.environment import BadSettingError
from testbed.site import Installation


@pytest.fixture
def read(monkeypatch, tmp_path):
    def read_with(**environment):
        monkeypatch.setattr(os, "environ", {"COMMUNITY_KB_DATA": str(tmp_path), **environment})
        return runpy.run_module("community_kb.settings", alter_sys=False)

    return read_with


pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules:RuntimeWarning")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("COMMUNITY_KB_MERGE_SECONDS", "soon"),
        ("COMMUNITY_KB_MERGE_SECONDS", "nan"),
        ("COMMUNITY_KB_MERGE_SECONDS", "0"),
        ("COMMUNITY_KB_LEASE_SECONDS", "0.5"),
        ("COMMUNITY_KB_DATA", os.devnull),
        ("COMMUNITY_KB_SECRET", "hunter2"),
        ("COMMUNITY_KB_URL", "kb.example.org"),
        ("COMMUNITY_KB_URL", "https://example.org/kb"),
        ("COMMUNITY_KB_URL", "https://[::1"),
        ("COMMUNITY_KB_PROXIES", "-1"),
        ("COMMUNITY_KB_SIGN_UP", "no"),
        ("COMMUNITY_KB_SIGN_UP", "provider"),
        ("COMMUNITY_KB_CREATORS", "nobody"),
        ("COMMUNITY_KB_RATE_LIMITS", "votes=5"),
        ("COMMUNITY_KB_RATE_LIMITS", "vote=5/s"),
        ("COMMUNITY_KB_RATE_LIMITS", "vote=0"),
        ("DATABASE_URL", "mysql://kb:hunter2@localhost/kb"),
        ("DATABASE_URL", "postgres://kb:hunter2/3@localhost/kb"),
        ("DATABASE_URL", "postgres://kb:hunter2@localhost"),
        ("DATABASE_URL", "sqlite://"),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://:hunter2@localhost/kb"),
        ("REDIS_URL", "redis://:hunter2@localhost/0?socket_timeout=10"),
        ("REDIS_URL", "redis://:hunter2@localhost/0?ssl_cert_reqs=required"),
        ("REDIS_URL", "rediss://:hunter2@localhost/0?ssl_ca_certs=/no/such/file"),
        ("EMAIL_URL", "imap://kb:hunter2@localhost"),
    ],
)
def test_a_bad_setting_is_named_and_no_password_is_shown(read, name, value):
    with pytest.raises(BadSettingError, match=name) as refusal:
        read(**{name: value})
    assert "hunter2" not in str(refusal.value)


def test_half_a_provider_is_refused(read):
    with pytest.raises(BadSettingError, match="COMMUNITY_KB_OIDC_URL and COMMUNITY_KB_OIDC_SECRET"):
        read(COMMUNITY_KB_OIDC_CLIENT_ID="kb")


def test_the_generated_secret_lasts_and_is_private(read, tmp_path):
    assert read()["SECRET_KEY"] == read()["SECRET_KEY"]
    assert (tmp_path / "secret").stat().st_mode & 0o077 == 0


def test_limits_can_be_changed_or_turned_off(read):
    changed = read(COMMUNITY_KB_RATE_LIMITS="vote=7, check=off, sign-in=9, sign-up=off")
    assert changed["RATE_LIMITS"]["vote"] == 7
    assert "check" not in changed["RATE_LIMITS"]
    assert (changed["ACCOUNT_RATE_LIMITS"]["login"], changed["ACCOUNT_RATE_LIMITS"]["signup"]) == (
        "9/m/ip",
        None,
    )

    off = read(COMMUNITY_KB_RATE_LIMITS="off")
    assert (off["RATE_LIMITS"], off["ACCOUNT_RATE_LIMITS"]) == ({}, False)


def test_wrong_passwords_are_limited_by_address_and_by_account(read):
    assert read()["ACCOUNT_RATE_LIMITS"]["login_failed"] == "30/m/ip,10/m/key"
    assert (
        read(COMMUNITY_KB_RATE_LIMITS="wrong-password=off")["ACCOUNT_RATE_LIMITS"]["login_failed"]
        == "30/m/ip"
    )


def test_a_proxys_headers_are_believed_only_with_an_https_address(read):
    plain, secure = read(), read(COMMUNITY_KB_URL="https://kb.example.org/")
    assert ("SECURE_PROXY_SSL_HEADER" in plain, plain["ALLAUTH_TRUSTED_PROXY_COUNT"]) == (False, 0)
    assert ("SECURE_PROXY_SSL_HEADER" in secure, secure["ALLAUTH_TRUSTED_PROXY_COUNT"]) == (True, 1)


def test_a_bad_setting_stops_the_start_in_one_line(tmp_path):
    code, _, errors = Installation(tmp_path, COMMUNITY_KB_MERGE_SECONDS="soon").attempt("serve", "--port=0")
    assert code == 2
    assert errors == "COMMUNITY_KB_MERGE_SECONDS must be a number of seconds from 0.1 to 86400, not 'soon'.\n"


def test_a_damaged_database_stops_the_start_in_one_line(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "db.sqlite3").write_text("Not a database. " * 100)
    code, _, errors = Installation(tmp_path).attempt("serve", "--port=0")
    assert (code, errors.count("\n")) == (1, 1)
    assert "db.sqlite3" in errors
