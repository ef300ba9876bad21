"""Holds an answer to the OpenAPI schema, and more strictly than the schema does: no field may be unlisted."""

import json
import re
from functools import cache

import jsonschema
from django.test import Client
from django.urls import Resolver404, resolve


@cache
def document():
    return Client().get("/api/schema/", {"format": "json"}).json()


def assert_as_documented(response):
    route = _route_of(response.wsgi_request.path)
    path = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", route)
    operation = document()["paths"].get(path, {}).get(response.wsgi_request.method.lower())
    status = "4XX" if 400 <= response.status_code < 500 else str(response.status_code)
    if operation is None:
        assert status == "4XX", f"{path} is not in the schema."
        return
    content = operation["responses"][status].get("content", {})
    if "application/json" in content:
        _validator(json.dumps(content["application/json"]["schema"])).validate(response.json())
    else:
        assert bool(response.content) == bool(content)


@cache
def _route_of(path):
    try:
        return resolve(path).route
    except Resolver404:
        return ""


@cache
def _validator(schema):
    return jsonschema.Draft202012Validator(_strict(json.loads(schema)))


def _strict(schema):
    """From OpenAPI 3.0's dialect into JSON Schema, with references filled in."""
    if isinstance(schema, list):
        return [_strict(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    if "$ref" in schema:
        return _strict(document()["components"]["schemas"][schema["$ref"].rpartition("/")[2]])
    found = {key: _strict(part) for key, part in schema.items()}
    if "properties" in found:
        found["additionalProperties"] = False
    return {"anyOf": [found, {"type": "null"}]} if found.get("nullable") else found
