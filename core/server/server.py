"""Puts the routes together, and runs them on uvicorn."""

from __future__ import annotations

import logging
import socket
from pathlib import Path
from threading import Thread
from typing import Self

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from ..errors import NotFoundError, OntotrailError, ReadOnlyError, RepositoryError
from ..processes import ProcessDiedError
from ..verbs.query import TooSlowError
from ..verbs.source import Source
from .guard import Guard, Settings
from .memento import MementoRoutes
from .queries import QueryRoutes
from .versions import VersionRoutes

# The first that fits decides. Any other error is the client's.
_STATUSES = {ReadOnlyError: 403, NotFoundError: 404, TooSlowError: 503, ProcessDiedError: 503, RepositoryError: 500}
# An ontology's text must not run in a browser.
_HEADERS = [
    ("X-Content-Type-Options", "nosniff"),
    ("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
]
_MODEL = "/models/{project}/{model}"
_VERSION = "/versions/{ref:path}"
_log = logging.getLogger(__name__)


class Server:
    """Listens as soon as it is made. `run` then answers until its `with` block ends, or the user interrupts."""

    def __init__(self, repository: Path, settings: Settings) -> None:
        settings.check()
        self._source = Source.open(repository)
        try:
            self._socket = _listen(settings.host, settings.port)
        except OntotrailError:
            self._source.close()
            raise
        host = settings.host
        if self._socket.family == socket.AF_INET6:
            host = f"[{host}]"
        port = self._socket.getsockname()[1]
        self.url = f"http://{host}:{port}/"

        self._queries = QueryRoutes(self._source, settings)
        routes = _routes(VersionRoutes(self._source), MementoRoutes(self._source), self._queries)
        app = Starlette(routes=routes, exception_handlers={OntotrailError: _error_response})
        config = uvicorn.Config(
            Guard(app, settings),
            lifespan="off",
            ws="none",
            headers=_HEADERS,
            log_config=None,
            # A URL may hold the token.
            access_log=False,
            proxy_headers=False,
            server_header=False,
        )
        self._server = uvicorn.Server(config)
        self._thread: Thread | None = None

    def run(self) -> None:
        _log.info("serving %s on %s", self._source.path, self.url)
        self._server.run([self._socket])

    def start(self) -> Self:
        """Runs it in a thread of its own."""
        self._thread = Thread(target=self.run, daemon=True)
        self._thread.start()
        return self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._server.should_exit = True
        self._queries.close()
        if self._thread:
            self._thread.join()
        self._socket.close()
        self._source.close()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise OntotrailError(f"port {port} on {host} cannot be used: {error}") from None


def _routes(versions: VersionRoutes, memento: MementoRoutes, queries: QueryRoutes) -> list[Route]:
    routes = [Route("/", versions.models), Route(_MODEL, versions.document)]
    # With one model, its part of the path may be left out.
    for home in (_MODEL, ""):
        routes += [
            Route(f"{home}/versions", versions.versions),
            Route(f"{home}/timegate", memento.timegate),
            Route(f"{home}/timemap", memento.timemap),
            Route(f"{home}/diff", versions.diff),
            Route(f"{home}/sparql", queries.sparql, methods=["GET", "POST"]),
            Route(f"{home}{_VERSION}/sparql", queries.sparql, methods=["GET", "POST"]),
            Route(f"{home}/swsql", queries.swsql, methods=["POST"]),
            Route(f"{home}{_VERSION}/swsql", queries.swsql, methods=["POST"]),
            # This comes last, since a REF may hold slashes and would take in the endings above.
            Route(f"{home}{_VERSION}", versions.document),
        ]
    return routes


def _error_response(_request: Request, error: Exception) -> Response:
    for kind, status in _STATUSES.items():
        if isinstance(error, kind):
            if status >= 500:
                _log.warning("answered with %d: %s", status, error)
            return PlainTextResponse(f"{error}\n", status)
    return PlainTextResponse(f"{error}\n", 400)
