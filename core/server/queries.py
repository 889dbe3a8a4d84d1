"""The SPARQL 1.1 Protocol, for queries alone, and SWSQL requests."""

from __future__ import annotations

from queue import Empty, LifoQueue
from urllib.parse import parse_qsl

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from ..history.refs import moment_in
from ..model.collector import statements_of
from ..model.ontology import StatementSet
from ..query.answers import WRITERS, Answers
from ..query.asker import Asker
from ..query.engine import Language, Question
from ..store.store import Store
from ..syntax.charsets import decode
from ..syntax.write import write
from .guard import Settings
from .negotiation import MEDIA_TYPES, acceptable
from .versions import model_of, version_of

_RESULTS = {
    "application/sparql-results+json": "json",
    "application/sparql-results+xml": "xml",
    "application/json": "json",
    "application/xml": "xml",
    "text/csv": "csv",
    "text/tab-separated-values": "tsv",
}
_GRAPHS = ("text/turtle", "application/rdf+xml", "application/n-triples", "application/ld+json")
_AT_ONCE = 2
_LARGEST_REQUEST, _BYTES_PER_ROW = 1 << 20, 1000
_READ_ONLY = "This server is read-only."


async def body_of(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_REQUEST:
            raise HTTPException(413, f"A request may have up to {_LARGEST_REQUEST:,} bytes.")
    return bytes(body)


async def _parameters(request: Request) -> list[tuple[str, str]]:
    given = request.query_params.multi_items()
    if request.method != "POST":
        return given
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    try:
        text = (await body_of(request)).decode()
    except UnicodeDecodeError:
        raise HTTPException(400, "The request is not UTF-8.") from None
    if kind == "application/x-www-form-urlencoded":
        return given + parse_qsl(text)
    if kind in ("application/sparql-query", "application/sparql-update"):
        return [*given, (kind.rpartition("-")[2], text)]
    raise HTTPException(415, "Send application/sparql-query or a form.")


class QueryRoutes:
    def __init__(self, store: Store, settings: Settings) -> None:
        self._store, self._settings = store, settings
        self._askers = [Asker(store.path) for _ in range(_AT_ONCE)]
        self._idle: LifoQueue[Asker] = LifoQueue()
        for asker in self._askers:
            self._idle.put(asker)

    def close(self) -> None:
        for asker in self._askers:
            asker.close()

    async def sparql(self, request: Request) -> Response:
        return await run_in_threadpool(self._answer, request, await _parameters(request))

    async def swsql(self, request: Request) -> Response:
        # A browser sends these from any page without asking, along with a password that it remembers.
        kind = request.headers.get("content-type", "text/plain").lower()
        if kind.startswith(("text/plain", "multipart/", "application/x-www-form")):
            raise HTTPException(415, "Send application/rdf+xml or text/turtle.")
        return await run_in_threadpool(self._run_swsql, request, await body_of(request))

    def _run_swsql(self, request: Request, body: bytes) -> Response:
        ref, store = request.path_params.get("ref"), self._store
        question = Question(
            decode(body, []).decode(), model_of(store, request), Language.SWSQL, version_of(store, request, None)
        )
        return self.respond(
            request, question._replace(moment=moment_in(ref), allows_writes=self._settings.allows_writes)
        )

    def _answer(self, request: Request, given: list[tuple[str, str]]) -> Response:
        texts, graphs = ([value for name, value in given if name == key] for key in ("query", "default-graph-uri"))
        if "update" in dict(given):
            raise HTTPException(403, _READ_ONLY)
        if len(texts) != 1 or len(graphs) > 1 or "named-graph-uri" in dict(given):
            raise HTTPException(400, "Give one query, and at most one default-graph-uri, which is a version's IRI.")
        version = version_of(self._store, request, graphs[0].rpartition("/versions/")[2] if graphs else None)
        return self.respond(request, Question(texts[0], model_of(self._store, request), at=version))

    def respond(self, request: Request, question: Question) -> Response:
        settings = self._settings
        try:
            asker = self._idle.get(timeout=settings.seconds)
        except Empty:
            raise HTTPException(503, "Other queries are running; try again.") from None
        try:
            limited = question._replace(allows_network=settings.allows_network, most_rows=settings.most_rows)
            answers = asker.ask(limited, settings.seconds)
        finally:
            self._idle.put(asker)
        size = sum(len(term or "") for row in answers.rows for term in row)
        if answers.is_cut or size > max(settings.most_rows * _BYTES_PER_ROW, _LARGEST_REQUEST):
            raise HTTPException(
                413, f"The result passes the limit of {settings.most_rows:,} rows, or their size; use LIMIT."
            )
        return _written(answers, request.headers.get("accept", ""))


def _written(answers: Answers, accept: str) -> Response:
    offers = _GRAPHS if answers.is_graph else _RESULTS
    if not (chosen := acceptable(accept, offers)):
        raise HTTPException(406, f"Choose from {', '.join(offers)}.")
    if answers.is_graph:
        statements = statements_of(
            (str(subject), str(predicate), str(value), "") for subject, predicate, value in answers.rows
        )
        body = write(StatementSet(statements), MEDIA_TYPES[chosen[0]]).whole()
    else:
        body = WRITERS[_RESULTS[chosen[0]]](answers).encode()
    return Response(body, 200, {"Vary": "Accept"}, chosen[0])
