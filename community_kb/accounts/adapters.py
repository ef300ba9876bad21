"""What allauth asks of the site: who may sign up, and how to say "not so fast"."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from community_kb.accounts.rate_limits import MINUTE
from community_kb.refusals import TooFastError


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return settings.SIGN_UP == "open"

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        """allauth would answer too many wrong passwords with a form error and status 200."""
        try:
            super().pre_authenticate(request, **credentials)
        except ValidationError:
            raise TooFastError(MINUTE) from None


class ProviderAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest, sociallogin: object) -> bool:
        return settings.SIGN_UP != "closed"
