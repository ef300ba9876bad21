"""The HTTP session for calls to other sites: webhooks, and the sign-in provider."""

import requests


class OutgoingSession(requests.Session):
    """Takes proxies and certificate authorities from the environment, but no login from a `.netrc` file."""

    def __init__(self) -> None:
        super().__init__()
        # requests looks for a login only if it is given no way to authenticate.
        self.auth = _unchanged

    def rebuild_auth(self, prepared_request: requests.PreparedRequest, response: requests.Response) -> None:
        """Drops the login when a redirect leaves the host, and looks for no other in `.netrc`."""
        if self.should_strip_auth(response.url, prepared_request.url):  # type: ignore[no-untyped-call]
            prepared_request.headers.pop("Authorization", None)


def _unchanged(request: requests.PreparedRequest) -> requests.PreparedRequest:
    return request
