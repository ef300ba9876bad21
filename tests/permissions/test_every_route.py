import re
from collections import defaultdict
from contextlib import nullcontext
from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import get_resolver, resolve
from django.utils import timezone
from rest_framework.test import APIClient

from community_kb.accounts.services import create_token, token_for
from community_kb.knowledge.models import KnowledgeBase
from tests.permissions.table import API, ELSEWHERE, FILE, ORDERS_FILE, PAGES, Route, Who
from tests.support.community import CAR, person
from tests.support.openapi import assert_as_documented
from tests.support.targets import NAME, make_targets, undone

ROLES = {
    "owner": Who.OWNER,
    "moderator": Who.MODERATOR,
    "contributor": Who.CONTRIBUTOR,
    "outsider": Who.SIGNED_IN,
    "stranger": Who.ANYONE,
}
SETTINGS = {"public": {}, "private": {"is_public": False}, "members-only": {"is_open": False}}
#: Holding an invitation tells of the knowledge base, and a person's data includes what they wrote in it.
MAY_NAME_IT = ("/join/", "/api/v1/me/memberships/", "/me/data/", "/api/v1/me/data/")


class Visitor:
    """Uses the API with a token, and the pages with a login."""

    def __init__(self, role, kind):
        user = person("visitor")
        self.ids = make_targets(user, role if ROLES[role] >= Who.CONTRIBUTOR else None)
        KnowledgeBase.objects.update(**SETTINGS[kind])
        self.level = Who.CONTRIBUTOR if (role, kind) == ("outsider", "public") else ROLES[role]
        self.is_shut_out = kind == "private" and self.level < Who.CONTRIBUTOR
        self.client, self.headers, self.cookies = APIClient(), {}, {}
        if role != "stranger":
            secret = create_token(user=user, name="tests")[1]
            token_for(secret)  # Its first use is noted, which would count as a write.
            self.client.force_login(user)
            self.headers = {"Authorization": f"Bearer {secret}"}
            self.cookies = {"sessionid": self.client.cookies["sessionid"].value}

    def send(self, route, around=undone):
        """The answer, and whether anything was written."""
        is_api = route.address.startswith("/api/v1/")
        body = {name: self._filled(value) for name, value in (route.body or {}).items()}
        options = {"format": "json" if is_api and "file" not in body else "multipart"} if route.body else {}
        self.client.cookies.clear()
        self.client.cookies.load({} if is_api else self.cookies)
        send = getattr(self.client, route.method.lower())
        statements = []

        def note(execute, sql, *arguments):
            statements.append(sql)
            return execute(sql, *arguments)

        with around(), _prepared_for(route), connection.execute_wrapper(note):
            response = send(
                self._filled(route.address), body or None, headers=self.headers if is_api else {}, **options
            )
        if is_api and route not in ELSEWHERE:
            assert_as_documented(response)
        return response, any(sql.startswith(("INSERT", "UPDATE", "DELETE")) for sql in statements)

    def _filled(self, value):
        if value is ORDERS_FILE:
            return SimpleUploadedFile("more.csv", b"type,pdc\nlimo,yes\n")
        if value is FILE:
            return SimpleUploadedFile("car.kb", CAR.encode())
        return value.format_map(self.ids) if isinstance(value, str) else value


def _prepared_for(route):
    """Only an archived one can be deleted, and only its owner can then see it."""
    if route.address.endswith("/car/deletion/") and route.method == "POST":
        KnowledgeBase.objects.filter(memberships__user__username="visitor", memberships__role="owner").update(
            archived_at=timezone.now()
        )
    return nullcontext()


def outcome_of(response):
    is_told = response.status_code == 403 and b"Sign in to do this." in response.content
    if is_told or response.status_code == 401 or response.get("Location", "").startswith("/accounts/login/"):
        return "sign in"
    return "allowed" if response.status_code < 400 else response.status_code


def all_of(response, slug):
    """Without the two things that differ by nature: the address that was asked for, and a CSRF token."""
    headers = sorted(pair for pair in response.items() if pair[0] != "Content-Length")
    return re.sub(r"[A-Za-z0-9]{64}", "", f"{response.status_code} {headers} {response.content}").replace(
        slug, ""
    )


def fault_of(visitor, route):
    response, has_written = visitor.send(route)
    is_hidden = visitor.is_shut_out and "/car/" in route.address
    if is_hidden:
        missing, _ = visitor.send(route._replace(address=route.address.replace("/car/", "/qqq/")))
        if all_of(response, "/car/") != all_of(missing, "/qqq/"):
            return "differs from a knowledge base that does not exist"
    refusal = "sign in" if visitor.level is Who.ANYONE else 403
    expected = 404 if is_hidden else "allowed" if visitor.level >= route.who else refusal
    if outcome_of(response) != expected:
        return f"{outcome_of(response)} instead of {expected}"
    if expected != "allowed" and has_written:
        return "was refused, but wrote"
    if (
        visitor.is_shut_out
        and NAME.encode() in response.content
        and not route.address.startswith(MAY_NAME_IT)
    ):
        return "names the private knowledge base"
    return None


@pytest.mark.parametrize(
    ("role", "kind"),
    [*((role, kind) for kind in ("public", "private") for role in ROLES), ("outsider", "members-only")],
)
def test_each_route_allows_just_those_whom_the_table_names(db, role, kind):
    visitor, routes = Visitor(role, kind), [*API, *PAGES]
    if visitor.is_shut_out:
        addresses = {route.address for route in routes if "/car/" in route.address}
        routes += [Route("OPTIONS", address, Who.ANYONE, None) for address in addresses]
    faults = {
        f"{route.method} {route.address}": fault for route in routes if (fault := fault_of(visitor, route))
    }
    assert faults == {}


def test_every_route_also_works_outside_a_transaction(transactional_db):
    """As on a real site. The transaction around the other tests hides a lock or a read that misuses one."""
    visitor = Visitor("owner", "public")
    leaving = (
        "/kb/car/leave/",
        "/api/v1/kbs/car/deletion/",
        "/api/v1/kbs/car/people/{me}/membership/",
        "/me/delete/",
        "/api/v1/me/deletion/",
    )
    for route in sorted([*API, *PAGES], key=lambda route: route.method != "GET"):
        if route.address not in leaving and route[:2] != ("DELETE", "/api/v1/kbs/car/"):
            # Each write now stays, so a later one may rightly be refused.
            assert visitor.send(route, nullcontext)[0].status_code < (
                400 if route.method == "GET" else 500
            ), route


@pytest.mark.parametrize("role", ["owner", "stranger"])
def test_the_routes_elsewhere_neither_fail_nor_let_a_stranger_in(db, role):
    visitor = Visitor(role, "private")
    for route in ELSEWHERE:
        response, _ = visitor.send(route)
        assert response.status_code != 500, route
        assert NAME.encode() not in response.content, route
        assert visitor.level >= route.who or outcome_of(response) == "sign in", route


def patterns_in(resolver, prefix=""):
    for entry in resolver.url_patterns:
        pattern = prefix + str(entry.pattern).removeprefix("^")
        yield from patterns_in(entry, pattern) if hasattr(entry, "url_patterns") else [pattern]


def admin_patterns():
    return [pattern for pattern in patterns_in(get_resolver()) if pattern.startswith("admin/")]


@pytest.mark.parametrize("role", ["owner", "stranger"])
def test_no_role_opens_any_part_of_the_admin(db, role):
    visitor = Visitor(role, "public")
    for pattern in admin_patterns():
        address = "/" + re.sub(
            r"\(\?P<\w+>(\w*)[^)]*\)|<[^>]*>|\$", lambda part: part[1] or "1" * (part[0] != "$"), pattern
        )
        for method in ("GET", "POST"):
            response, has_written = visitor.send(Route(method, address, Who.OWNER, None))
            is_turned_away = response.status_code == 403 or re.match(
                r"/(admin|accounts)/(login/|$)", response.get("Location", "")
            )
            assert (bool(is_turned_away), has_written) == (True, False), address


def test_the_table_lists_every_route_and_every_method(db):
    visitor, listed = Visitor("owner", "public"), defaultdict(list)
    for route in [*API, *PAGES, *ELSEWHERE]:
        listed[resolve(urlsplit(route.address.format_map(visitor.ids)).path).route].append(route)
    assert set(patterns_in(get_resolver())) - set(listed) - set(admin_patterns()) == set()

    unlisted = [
        routes[0]._replace(method=method, body=None)
        for routes in listed.values()
        if routes[0] not in ELSEWHERE
        for method in {"GET", "POST", "PUT", "PATCH", "DELETE"} - {route.method for route in routes}
    ]
    assert [route for route in unlisted if visitor.send(route)[0].status_code != 405] == []
