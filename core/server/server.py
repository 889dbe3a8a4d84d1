"""Puts the routes together, and runs them on uvicorn."""

from __future__ import annotations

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
from ..history.reindex import open_store
from ..processes import ProcessDiedError
from ..query.asker import TooSlowError
from .guard import Guard, Settings
from .queries import QueryRoutes
from .versions import VersionRoutes

_STATUSES = {ReadOnlyError: 403, NotFoundError: 404, TooSlowError: 503, ProcessDiedError: 503, RepositoryError: 500}
# An ontology's text must not run in a browser.
_HEADERS = [
    ("X-Content-Type-Options", "nosniff"),
    ("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
]


def _refusal(_request: Request, error: Exception) -> Response:
    return PlainTextResponse(f"{error}\n", next((s for kind, s in _STATUSES.items() if isinstance(error, kind)), 400))


def _routes(versions: VersionRoutes, queries: QueryRoutes) -> list[Route]:
    routes = [Route("/", versions.index), Route("/models/{project}/{model}", versions.document)]
    for home in ("/models/{project}/{model}", ""):
        pages = {
            "versions": versions.listing,
            "timegate": versions.timegate,
            "timemap": versions.timemap,
            "diff": versions.diff,
        }
        routes += [Route(f"{home}/{name}", page) for name, page in pages.items()]
        routes += [
            Route(f"{home}{at}/sparql", queries.sparql, methods=["GET", "POST"]) for at in ("", "/versions/{ref:path}")
        ]
        routes += [Route(f"{home}{at}/swsql", queries.swsql, methods=["POST"]) for at in ("", "/versions/{ref:path}")]
        routes.append(Route(f"{home}/versions/{{ref:path}}", versions.document))
    return routes


class Server:
    """Listens as soon as it is made. `run` then answers until `close`, or until the user interrupts."""

    def __init__(self, repository: Path, settings: Settings) -> None:
        settings.check()
        self._store = open_store(repository)
        try:
            family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
            self._socket = socket.create_server((settings.host, settings.port), family=family)
        except (OSError, OverflowError) as error:
            self._store.close()
            raise OntotrailError(f"port {settings.port} on {settings.host} cannot be used: {error}") from None
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        self.url = f"http://{host}:{self._socket.getsockname()[1]}/"
        self._queries = QueryRoutes(self._store, settings)
        app = Starlette(
            routes=_routes(VersionRoutes(self._store), self._queries), exception_handlers={OntotrailError: _refusal}
        )
        options = {"log_config": None, "access_log": False, "proxy_headers": False, "server_header": False}
        config = uvicorn.Config(Guard(app, settings), lifespan="off", ws="none", headers=_HEADERS, **options)  # type: ignore[arg-type]
        self._server = uvicorn.Server(config)
        self._thread: Thread | None = None

    def run(self) -> None:
        self._server.run([self._socket])

    def start(self) -> Self:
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
        self._store.close()
