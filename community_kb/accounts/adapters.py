"""What allauth asks of the site: who may sign up, and how to say "not so fast"."""

import logging
from typing import Any

import requests
from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.utils import filter_users_by_email, filter_users_by_username
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from community_kb.accounts.rate_limits import MINUTE
from community_kb.runtime.outgoing import OutgoingSession
from community_kb.runtime.refusals import TooFastError, UnavailableError

_PROVIDER_SECONDS = 5

logger = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return settings.SIGN_UP == "open"

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """The key under which wrong passwords are counted: one for an account, however it is named.

        allauth's own key holds the Host header, which the client could vary.
        """
        login = credentials.get("email") or credentials.get("username", "")
        accounts = [*filter_users_by_email(login), *filter_users_by_username(login)]
        if not accounts:
            return f"unknown {login.casefold()}"
        account_id = min(user.id for user in accounts)
        return f"account {account_id}"

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        """Answers too many wrong passwords with 429. allauth would show a form error with status 200."""
        try:
            super().pre_authenticate(request, **credentials)
        except ValidationError:
            raise TooFastError(MINUTE) from None


class _ProviderSession(OutgoingSession):
    """Calls the OpenID Connect provider, and turns its failure into a refusal that a page can show."""

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        try:
            response = super().send(request, **options | {"timeout": _PROVIDER_SECONDS})
            if request.method == "GET":  # allauth has its own page for a code that the provider refuses.
                response.raise_for_status()
        except requests.RequestException as error:
            logger.warning("The OpenID Connect provider failed: %s", error)
            raise UnavailableError(
                "The sign-in provider cannot be reached. Please try again later."
            ) from None
        return response


class ProviderAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest, sociallogin: object) -> bool:
        return settings.SIGN_UP != "closed"

    def get_requests_session(self) -> requests.Session:
        return _ProviderSession()
