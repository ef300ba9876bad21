"""An OpenID Connect provider on loopback, at which one person is always signed in."""

import base64
import hashlib
import json
import secrets
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, SECRET = "community-kb", "the client's secret"


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.key = rsa.generate_private_key(65537, 2048)
        self.person = {
            "sub": "1",
            "preferred_username": "guest",
            "email": "guest@example.org",
            "email_verified": True,
        }
        self.audience, self.challenges = CLIENT_ID, {}
        self.authorizations = []


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        if address.path == "/.well-known/openid-configuration":
            endpoints = {
                f"{name}_endpoint": f"{provider.url}/{name}"
                for name in ("authorization", "token", "userinfo")
            }
            self._answer(200, {"issuer": provider.url, "jwks_uri": f"{provider.url}/keys", **endpoints})
        elif address.path == "/authorization":
            asked, code = dict(parse_qsl(address.query)), secrets.token_hex()
            provider.challenges[code] = asked["code_challenge"]
            self._answer(
                302,
                {},
                Location=f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}",
            )
        elif address.path == "/userinfo":
            self._answer(200, provider.person)
        else:
            self._answer(404, {})

    def do_POST(self):
        provider = self.server
        asked = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(asked["code_verifier"].encode()).digest()).rstrip(
            b"="
        )
        if asked["client_secret"] != SECRET or provider.challenges.pop(asked["code"], None) != proof.decode():
            return self._answer(400, {"error": "invalid_grant"})
        claims = {
            "iss": provider.url,
            "aud": provider.audience,
            "exp": time.time() + 60,
            "jti": asked["code"],
        }
        token = jwt.encode(claims | provider.person, provider.key, "RS256")
        return self._answer(
            200, {"access_token": secrets.token_hex(), "token_type": "Bearer", "id_token": token}
        )

    def _answer(self, status, body, **headers):
        self.server.authorizations.append(self.headers.get("Authorization", ""))
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass
