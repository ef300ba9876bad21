"""Closed sign-up, who may create a knowledge base, and OpenID Connect."""

import threading

import pytest
import requests
from django.contrib.auth import get_user
from django.core.files.uploadedfile import SimpleUploadedFile

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime import environment
from testbed.ports import reserved_port
from testbed.site import PASSWORD
from tests.support.api import Caller
from tests.support.community import CAR, person
from tests.support.provider import CLIENT_ID, SECRET, Provider

pytestmark = pytest.mark.django_db


@pytest.fixture
def provider(settings, monkeypatch):
    with Provider() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        trust(server.url, settings, monkeypatch)
        yield server
        server.shutdown()


def trust(url, settings, monkeypatch):
    for part, value in {"URL": url, "CLIENT_ID": CLIENT_ID, "SECRET": SECRET}.items():
        monkeypatch.setenv(f"COMMUNITY_KB_OIDC_{part}", value)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": environment.openid_connect()}}


def way_back(client):
    """The address to which the provider sends the browser."""
    there = client.post("/accounts/oidc/sso/login/")["Location"]
    return requests.get(there, allow_redirects=False, timeout=30).headers["Location"]


def signed_in_by_provider(client):
    client.get(way_back(client), follow=True)
    return get_user(client).username


@pytest.mark.parametrize(("sign_up", "accounts"), [("open", 1), ("provider", 0), ("closed", 0)])
def test_signing_up_with_a_password(client, settings, sign_up, accounts):
    settings.SIGN_UP = sign_up
    client.post("/accounts/signup/", {"username": "newcomer", "password1": PASSWORD, "password2": PASSWORD})
    assert User.objects.count() == accounts


@pytest.mark.parametrize(("sign_up", "name"), [("open", "guest"), ("provider", "guest"), ("closed", "")])
def test_signing_up_with_the_provider(client, settings, provider, sign_up, name):
    settings.SIGN_UP = sign_up
    assert signed_in_by_provider(client) == name
    assert User.objects.exists() == bool(name)


def test_the_sign_in_page_offers_the_provider(client, provider):
    assert "/accounts/oidc/sso/login/" in client.get("/accounts/login/").text


def test_a_known_person_still_gets_in_once_sign_up_is_closed(client, settings, provider):
    signed_in_by_provider(client)
    client.logout()
    settings.SIGN_UP = "closed"
    assert signed_in_by_provider(client) == "guest"


def test_the_same_e_mail_address_does_not_open_someone_elses_account(client, provider):
    provider.person["email"] = person("owner").email
    assert signed_in_by_provider(client) != "owner"


def test_a_token_for_another_site_signs_nobody_in(client, provider):
    provider.audience = "another site"
    assert signed_in_by_provider(client) == ""


def test_an_answer_meant_for_another_browser_signs_nobody_in(client, provider):
    client.get(way_back(type(client)()))
    assert get_user(client).is_anonymous


def test_the_provider_is_not_sent_the_operators_netrc_login(client, provider, tmp_path, monkeypatch):
    address = way_back(client)
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login operator password private")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    client.get(address, follow=True)
    assert get_user(client).username == "guest"
    assert {header.partition(" ")[0] for header in provider.authorizations} == {"", "Bearer"}


def test_a_provider_that_is_down_gets_a_message(client, settings, monkeypatch):
    trust(f"http://127.0.0.1:{reserved_port()}", settings, monkeypatch)
    response = client.post("/accounts/oidc/sso/login/")
    assert (response.status_code, "cannot be reached" in response.text) == (503, True)


@pytest.mark.parametrize("path", ["/kbs/", "/imports/"])
def test_creating_can_be_kept_to_staff(settings, outsider, path):
    def create(user):
        return Caller(user).send(
            "post", path, {"name": "Car", "file": SimpleUploadedFile("car.kb", CAR.encode())}
        )

    settings.CREATORS = "staff"
    assert create(outsider).status_code == 403
    assert not KnowledgeBase.objects.exists()
    assert create(User.objects.create_user("staff", is_staff=True)).status_code in (201, 202)
