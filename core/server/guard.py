"""Who may ask: the Host header is checked, and off loopback so is a token."""

from __future__ import annotations

import base64
import hmac
import ipaddress
import logging
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from ..errors import OntotrailError

_SHORTEST_TOKEN = 12
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Settings:
    """Where a server listens, whom it answers, and how much a query may do."""

    host: str = "127.0.0.1"
    port: int = 8471
    token: str | None = None
    # Other names under which this machine is reached.
    names: tuple[str, ...] = ()
    seconds: float = 30
    most_rows: int = 100_000
    allows_network: bool = False
    allows_writes: bool = False

    def check(self) -> None:
        """Refuses settings that would leave the repository open to others."""
        if self.token is None and not is_loopback(self.host):
            raise OntotrailError(f"other machines can reach {self.host}, so a token is needed; set ONTOTRAIL_TOKEN")
        if self.token is None and self.allows_writes:
            raise OntotrailError("writes need a token; set ONTOTRAIL_TOKEN")
        if self.token is not None and len(self.token) < _SHORTEST_TOKEN:
            raise OntotrailError(f"a token needs at least {_SHORTEST_TOKEN} characters")
        if not self.seconds > 0 or self.most_rows < 1:
            raise OntotrailError("the limits on time and rows must be above 0")


class Guard:
    """Stands in front of the application, and turns away the requests that may not reach it."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._settings = settings
        self._names = {name.lower() for name in (settings.host, *settings.names)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (refusal := self._refusal(Request(scope))):
            _log.info("refused a request with status %d", refusal.status_code)
            await refusal(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    def _refusal(self, request: Request) -> Response | None:
        if not self._answers_to(_host_name(request.headers.get("host", ""))):
            return PlainTextResponse("This server does not answer to that Host. See --allow-host.\n", 421)
        if self._settings.token and not has_token(request, self._settings.token):
            return PlainTextResponse("A token is needed.\n", 401, {"WWW-Authenticate": 'Basic realm="Ontotrail"'})
        return None

    def _answers_to(self, host: str) -> bool:
        if is_loopback(host) or host in self._names:
            return True
        # A web page can point a name of its own at this machine, but it cannot do so with an address.
        return _address(host) is not None and not is_loopback(self._settings.host)


def is_loopback(host: str) -> bool:
    address = _address(host)
    if address is None:
        return host == "localhost"
    return address.is_loopback


def has_token(request: Request, token: str) -> bool:
    """Looks for the token as a bearer token, as the password of Basic, or as `?token=` for clients without headers."""
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    offered = [request.query_params.get("token", "").encode(errors="replace"), credentials.encode(errors="replace")]
    if scheme.lower() == "basic":
        with suppress(ValueError):
            _, _, password = base64.b64decode(credentials).partition(b":")
            offered.append(password)
    return any(hmac.compare_digest(candidate, token.encode()) for candidate in offered)


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _host_name(header: str) -> str:
    """Returns the name in a Host header, or nothing if the header holds more than a name and a port."""
    try:
        parts = urlsplit(f"//{header}")
        is_well_formed = parts.netloc == header and "@" not in header and parts.port != 0
    except ValueError:
        return ""
    if not is_well_formed:
        return ""
    return parts.hostname or ""
