import pytest
from django.urls import reverse

from community_kb.accounts.models import User
from community_kb.operations.admin import site
from community_kb.releases.publishing import publish
from tests.support.api import Caller
from tests.support.community import CAR, kb_from, person

SHOWN = [model for model in site._registry if model is not User]


def address(model, page, *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{page}", args=arguments)


@pytest.mark.parametrize("model", SHOWN)
def test_even_a_superuser_can_only_look(model, admin_client, car, owner):
    publish(moderator=owner, kb=car, merge=car.merges.first())
    key, before = model.objects.first().pk, list(model.objects.values())

    assert admin_client.get(address(model, "changelist"), {"q": "car"}).status_code == 200
    assert admin_client.get(address(model, "change", key)).status_code == 200
    for page in (address(model, "add"), address(model, "change", key), address(model, "delete", key)):
        assert admin_client.post(page, {"post": "yes"}).status_code == 403
    admin_client.post(
        address(model, "changelist"), {"action": "delete_selected", "_selected_action": key, "post": "yes"}
    )
    assert list(model.objects.values()) == before


def test_signing_in_goes_through_allauth(client, db):
    visited = [url.partition("?")[0] for url, _ in client.get("/admin/", follow=True).redirect_chain]
    assert visited == ["/admin/login/", "/accounts/login/"]


def test_an_owner_who_is_not_staff_is_kept_out(client, car, owner):
    client.force_login(owner)
    assert client.get("/admin/", follow=True).status_code == 403


def test_staff_see_no_private_knowledge_base_and_no_votes_or_accounts(client, car, owner):
    kb_from(CAR, owner, "hidden", is_public=False)
    client.force_login(User.objects.create_user("staff", is_staff=True))

    pages = {model._meta.model_name: client.get(address(model, "changelist")) for model in site._registry}
    assert {name for name, page in pages.items() if page.status_code == 403} == {"auditentry", "user"}
    assert "Car" in pages["rule"].text
    assert not any("Hidden" in page.text for page in pages.values())


def test_a_superuser_adds_and_blocks_accounts_but_deletes_none(admin_client):
    passwords = {"password1": "a first password", "password2": "a first password", "usable_password": "true"}
    admin_client.post(address(User, "add"), {"username": "newcomer", **passwords})
    assert User.objects.get(username="newcomer").check_password("a first password")

    blocked = person("blocked")
    caller = Caller(blocked)
    admin_client.post(address(User, "change", blocked.id), {"username": "blocked"})
    caller.get("/me/", status=401)
    assert admin_client.post(address(User, "delete", blocked.id), {"post": "yes"}).status_code == 403
