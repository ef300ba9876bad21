"""The API in this process, as a program outside would call it."""

from rest_framework.test import APIClient

from community_kb.accounts.services import create_token
from tests.support.openapi import assert_as_documented


class Caller:
    """A path that starts with a slash is under /api/v1, and any other under the car's own address."""

    def __init__(self, user=None, **limits):
        self.client = APIClient(enforce_csrf_checks=True)
        if user:
            self.client.credentials(
                HTTP_AUTHORIZATION=f"Bearer {create_token(user=user, name='tests', **limits)[1]}"
            )

    def send(self, method, path, body=None, **options):
        address = f"/api/v1{path}" if path.startswith("/") else f"/api/v1/kbs/car/{path}"
        if method == "get":
            return self.client.get(address, body, **options)
        has_file = isinstance(body, dict) and "file" in body
        options = options or {"format": "multipart" if has_file else "json"}
        return getattr(self.client, method)(address, body, **options)

    def ask(self, method, path, body, status):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        assert_as_documented(response)
        return response.json() if response.content else None

    def get(self, path, query=None, status=200):
        return self.ask("get", path, query, status)

    def post(self, path, body=None, status=200):
        return self.ask("post", path, body, status)

    def put(self, path, body=None, status=200):
        return self.ask("put", path, body, status)

    def patch(self, path, body=None, status=200):
        return self.ask("patch", path, body, status)

    def delete(self, path, status=204):
        return self.ask("delete", path, None, status)

    def all(self, path, key="id", **query):
        return [item[key] for item in self.get(path, query)["results"]]
