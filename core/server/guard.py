"""Who may ask: the Host header is checked, and off loopback so is a token."""

from __future__ import annotations

import base64
import hmac
import ipaddress
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from ..errors import OntotrailError

_SHORTEST_TOKEN = 12


@dataclass(frozen=True)
class Settings:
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
        if self.token is None and not is_loopback(self.host):
            raise OntotrailError(f"other machines can reach {self.host}, so a token is needed; set ONTOTRAIL_TOKEN")
        if self.token is None and self.allows_writes:
            raise OntotrailError("writes need a token; set ONTOTRAIL_TOKEN")
        if self.token is not None and len(self.token) < _SHORTEST_TOKEN:
            raise OntotrailError(f"a token needs at least {_SHORTEST_TOKEN} characters")
        if not self.seconds > 0 or self.most_rows < 1:
            raise OntotrailError("the limits on time and rows must be above 0")


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        return ipaddress.ip_address(host)
    return None


def is_loopback(host: str) -> bool:
    return address.is_loopback if (address := _address(host)) else host == "localhost"


def has_token(request: Request, token: str) -> bool:
    """As a bearer token, as the password of Basic, or for programs that can set no header as `?token=`."""
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    given = [request.query_params.get("token", "").encode(errors="replace"), credentials.encode(errors="replace")]
    if scheme.lower() == "basic":
        with suppress(ValueError):
            given.append(base64.b64decode(credentials).partition(b":")[2])
    return any(hmac.compare_digest(each, token.encode()) for each in given)


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._names = {name.lower() for name in (settings.host, *settings.names)}

    def _refusal(self, request: Request) -> Response | None:
        """A web page can point a name of its own at this machine, but it cannot do so with an address."""
        header, host = request.headers.get("host", ""), ""
        with suppress(ValueError):
            parts = urlsplit(f"//{header}")
            host = parts.hostname or "" if parts.netloc == header and "@" not in header and parts.port != 0 else ""
        is_known = is_loopback(host) or host in self._names or (_address(host) and not is_loopback(self._settings.host))
        if not is_known:
            return PlainTextResponse("This server does not answer to that Host. See --allow-host.\n", 421)
        if self._settings.token and not has_token(request, self._settings.token):
            return PlainTextResponse("A token is needed.\n", 401, {"WWW-Authenticate": 'Basic realm="Ontotrail"'})
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(Request(scope)) if scope["type"] == "http" else None
        await (refusal or self._app)(scope, receive, send)
