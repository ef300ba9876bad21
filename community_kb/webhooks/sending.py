"""One attempt to deliver a message, signed as Standard Webhooks describes."""

import base64
import hmac
import json
import time
from http import HTTPStatus

import requests

from community_kb.webhooks.addresses import objection_to
from community_kb.webhooks.models import Delivery

SECRET_PREFIX = "whsec_"
TIMEOUT_SECONDS = 10


def attempt(delivery: Delivery) -> tuple[bool, str]:
    """Whether it arrived, and the outcome in words. The answer's body is never read."""
    url, body = delivery.webhook.url, json.dumps(delivery.event).encode()
    if objection := objection_to(url):
        return False, objection
    try:
        with requests.post(
            url,
            body,
            headers=_headers(delivery, body),
            timeout=TIMEOUT_SECONDS,
            allow_redirects=False,
            stream=True,
        ) as answer:
            status = answer.status_code
    except requests.Timeout:
        return False, f"No answer within {TIMEOUT_SECONDS} seconds."
    except requests.exceptions.SSLError:
        return False, "The receiver's certificate was not accepted."
    except (OSError, ValueError):
        return False, "The receiver could not be reached."
    is_redirect = HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST
    return status // 100 == 2, f"Answered {status}." + " Redirects are not followed." * is_redirect


def _headers(delivery: Delivery, body: bytes) -> dict[str, str]:
    key, now = base64.b64decode(delivery.webhook.secret.removeprefix(SECRET_PREFIX)), int(time.time())
    signature = hmac.digest(key, f"{delivery}.{now}.".encode() + body, "sha256")
    return {
        "Content-Type": "application/json",
        "User-Agent": "Community-KB",
        "webhook-id": str(delivery),
        "webhook-timestamp": str(now),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
