"""The OpenAPI schema, and requests that schemathesis makes up from it."""

import re

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from community_kb.accounts.services import create_token
from community_kb.wsgi import application
from tests.support.openapi import document
from tests.support.targets import make_targets, undone

EXAMPLES = 8
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


@pytest.fixture
def lasting_connection():
    """Django closes the connection around each request, which would end the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_comes_with_no_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/kbs/{slug}/rules/{id}/vote/" in (tmp_path / "schema.yaml").read_text()


def test_the_docs_page_needs_nothing_inline_and_nothing_from_elsewhere(client):
    page = client.get("/api/docs/").content.decode()
    assert not re.search(r"<script(?![^>]* src=)|<style| style=", page)
    addresses = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert len(addresses) > 4
    assert [found for found in addresses if found[0] != "/" or client.get(found).status_code != 200] == []


def real_path(operation, ids):
    """Made-up ids would get no further than a 404."""
    kind = operation.path.partition("s/{id}")[0].rpartition("/")[2]
    known = {"slug": "car", "username": "member", "id": ids["mine"] if kind == "rule" else ids.get(kind, 1)}
    return {name: str(value) for name, value in known.items() if f"{{{name}}}" in operation.path}


def statuses_of(operation, ids, token):
    statuses = set()
    modes = list(GenerationMode) if operation.query or operation.body else [GenerationMode.POSITIVE]

    @seed(1)
    @settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(
        st.one_of(operation.as_strategy(mode, path_parameters=real_path(operation, ids)) for mode in modes)
    )
    def send(case):
        with undone():
            response = case.call(headers={"Authorization": f"Bearer {token}"})
        case.validate_response(response, checks=CHECKS)
        statuses.add(response.status_code)

    send()
    return statuses


def test_made_up_requests_get_no_500_and_no_answer_outside_the_schema(owner, lasting_connection):
    ids, token = make_targets(owner, "owner"), create_token(user=owner, name="tests")[1]
    schema = schemathesis.openapi.from_wsgi("/api/schema/?format=json", application)
    seen = [statuses_of(found.ok(), ids, token) for found in schema.get_all_operations()]
    assert len(seen) == sum(map(len, document()["paths"].values()))
    # Requests that were all turned away would prove little.
    assert sum(min(statuses) < 300 for statuses in seen) > 0.7 * len(seen)
