"""One attempt to deliver a message, signed as Standard Webhooks describes."""

import base64
import hmac
import json
import time
from dataclasses import dataclass
from datetime import datetime
from http import HTTPStatus

import requests
from django.utils import timezone

from community_kb.notifications.webhooks.addresses import reason_not_to_call
from community_kb.notifications.webhooks.models import Delivery
from community_kb.notifications.webhooks.retry_after import end_of_pause
from community_kb.runtime.outgoing import OutgoingSession

SECRET_PREFIX = "whsec_"
#: Standard Webhooks asks for 15 to 30.
TIMEOUT_SECONDS = 20


@dataclass(frozen=True)
class Outcome:
    """What came of one attempt."""

    #: What the owner's log says of it.
    words: str
    has_arrived: bool = False
    #: Whether the receiver wants no more messages.
    is_gone: bool = False
    #: The end of the pause that the receiver asked for.
    paused_until: datetime | None = None


def attempt(delivery: Delivery) -> Outcome:
    """Posts the message once, and says what came of it. The answer's body is ignored."""
    url = delivery.webhook.url
    if reason := reason_not_to_call(url):
        return Outcome(reason)
    body = json.dumps(delivery.event).encode()
    headers = _headers(delivery, body)
    try:
        with OutgoingSession() as session:
            answer = session.post(
                url, body, headers=headers, timeout=TIMEOUT_SECONDS, allow_redirects=False, stream=True
            )
            answer.close()
    except requests.Timeout:
        return Outcome(f"No answer within {TIMEOUT_SECONDS} seconds.")
    except requests.exceptions.SSLError:
        return Outcome("The receiver's certificate was not accepted.")
    except requests.exceptions.ProxyError:
        return Outcome("This site's proxy could not be reached, or refused the call.")
    except (OSError, ValueError):
        return Outcome("The receiver could not be reached.")
    return _outcome_of(answer)


def _outcome_of(answer: requests.Response) -> Outcome:
    status = answer.status_code
    words = f"Answered {status}."
    if HTTPStatus.OK <= status < HTTPStatus.MULTIPLE_CHOICES:
        return Outcome(words, has_arrived=True)
    if status == HTTPStatus.GONE:
        return Outcome(f"{words} It wants no more messages, so the webhook was stopped.", is_gone=True)
    if HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST:
        words += " Redirects are not followed."
    paused_until = end_of_pause(answer.headers.get("Retry-After", ""), timezone.now())
    if paused_until:
        words += " It asked for a pause."
    return Outcome(words, paused_until=paused_until)


def _headers(delivery: Delivery, body: bytes) -> dict[str, str]:
    key = base64.b64decode(delivery.webhook.secret.removeprefix(SECRET_PREFIX))
    message_id = str(delivery)
    now = int(time.time())
    signed_content = f"{message_id}.{now}.".encode() + body
    signature = hmac.digest(key, signed_content, "sha256")
    return {
        "Content-Type": "application/json",
        "User-Agent": "Community-KB",
        "webhook-id": message_id,
        "webhook-timestamp": str(now),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
