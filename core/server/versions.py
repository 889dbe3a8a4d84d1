"""Serves versions and diffs, with the TimeGate and TimeMap of Memento (RFC 7089). Memento's time is valid time."""

from __future__ import annotations

import re
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime
from functools import lru_cache

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from ..diff.structural import Comparison
from ..errors import ConversionError, NotFoundError
from ..history.conversion import Form, version_as
from ..history.refs import resolve
from ..history.reindex import syntax_of
from ..model.names import Names
from ..reports.content import Report
from ..reports.formats import render
from ..review.notes import rename_answers
from ..review.review import Review
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.archives import unpack
from ..syntax.charsets import decode
from ..syntax.reading import Syntax
from ..syntax.write import syntax_named
from ..temporal.lifeline import Lifeline
from .addresses import model_path
from .negotiation import MEDIA_TYPES, acceptable

_REPORTS = {
    "application/json": "json",
    "text/html": "html",
    "text/plain": "text",
    "text/markdown": "markdown",
    "text/csv": "csv",
    "application/rdf-patch": "patch",
    "text/x-kgcl": "kgcl",
}
_LINK_FORMAT = "application/link-format"
_HTTP_DATE = re.compile(r"[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT")


def _date(moment: datetime) -> str:
    return format_datetime(moment.astimezone(UTC), usegmt=True)


def _home(request: Request, model: Model) -> str:
    return f"{request.base_url}{model_path(model)}"


def _links(home: str) -> list[str]:
    return [
        f'<{home}>; rel="original"',
        f'<{home}/timegate>; rel="timegate"',
        f'<{home}/timemap>; rel="timemap"; type="{_LINK_FORMAT}"',
    ]


def model_of(store: Store, request: Request) -> Model:
    """A repository with one model needs no name in the path."""
    path = request.path_params
    return store.catalogue.model(f"{path['project']}/{path['model']}" if "model" in path else None)


def version_of(store: Store, request: Request, ref: str | None = None) -> Version:
    model = model_of(store, request)
    return resolve(store, ref or request.path_params.get("ref") or model.branch, f"{model.project}/{model.name}")


class VersionRoutes:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._converted = lru_cache(maxsize=4)(self._convert)

    def index(self, request: Request) -> Response:
        models = self._store.catalogue.models()
        return JSONResponse([{"project": m.project, "model": m.name, "url": _home(request, m)} for m in models])

    def listing(self, request: Request) -> Response:
        model = model_of(self._store, request)
        return JSONResponse(
            [
                {
                    "id": each.id,
                    "label": each.label,
                    "parents": each.parents,
                    "message": each.message,
                    "author": each.author,
                }
                | {"valid_from": each.valid_from.isoformat(), "recorded": each.recorded.isoformat()}
                | {"url": f"{_home(request, model)}/versions/{each.id}"}
                for each in reversed(self._store.graph(model).versions.values())
            ]
        )

    def _convert(self, version: Version, syntax: Syntax | None) -> bytes:
        """In its own syntax it goes as it was saved, unless it is packed or, without a way to say so, not UTF-8."""
        if syntax:
            return version_as(self._store, version, Form(syntax)).data
        data = unpack(self._store.document(version))
        if syntax_of(self._store, version) in (Syntax.RDF_XML, Syntax.OWL_XML):
            return data
        try:
            data.decode()
        except UnicodeDecodeError:
            return decode(data, [])
        return data

    def document(self, request: Request) -> Response:
        store, version = self._store, version_of(self._store, request)
        if version.id in store.unreadable(version._model):
            raise NotFoundError(f"the document of {version.name} cannot be read")
        own, home = syntax_of(store, version), _home(request, model_of(store, request))
        offers = sorted(MEDIA_TYPES, key=lambda offer: MEDIA_TYPES[offer] is not own)
        if name := request.query_params.get("syntax"):
            offers = [offer for offer in offers if MEDIA_TYPES[offer] is syntax_named(name)]
        else:
            offers = acceptable(request.headers.get("accept", ""), offers)
        headers = {
            "Vary": "Accept",
            "Content-Location": f"{home}/versions/{version.id}",
            "Link": ", ".join(_links(home)),
        }
        if (
            "ref" in request.path_params
            and request.path_params["ref"] not in store.graph(model_of(store, request)).heads
        ):
            headers["Memento-Datetime"] = _date(version.valid_from)
        refusal = f"Choose from {', '.join(MEDIA_TYPES)}."
        for offer in offers:
            syntax = MEDIA_TYPES[offer]
            headers["ETag"] = f'"{version.id}-{syntax}"'
            if headers["ETag"] in request.headers.get("if-none-match", ""):
                return Response(None, 304, headers)
            try:
                return Response(self._converted(version, None if syntax is own else syntax), 200, headers, offer)
            except ConversionError as error:
                refusal = str(error)
        raise HTTPException(406, refusal)

    def _mementos(self, request: Request) -> tuple[str, list[Version]]:
        model = model_of(self._store, request)
        return _home(request, model), Lifeline(self._store, self._store.graph(model)).saves

    def timegate(self, request: Request) -> Response:
        home, saves = self._mementos(request)
        headers, wanted = (
            {"Vary": "accept-datetime", "Link": ", ".join(_links(home)[::2])},
            request.headers.get("accept-datetime"),
        )
        try:
            if wanted is not None and not _HTTP_DATE.fullmatch(wanted):
                raise ValueError(wanted)
            moment = parsedate_to_datetime(wanted).replace(microsecond=999_999) if wanted else saves[-1].valid_from
        except ValueError:
            raise HTTPException(400, "Write Accept-Datetime as Sun, 31 Mar 2024 14:30:00 GMT.", headers) from None
        chosen = next((each for each in reversed(saves) if each.valid_from <= moment), saves[0])
        query = f"?{request.url.query}" * bool(request.url.query)
        return Response(None, 302, headers | {"Location": f"{home}/versions/{chosen.id}{query}"})

    def timemap(self, request: Request) -> Response:
        home, saves = self._mementos(request)
        original, timegate, _ = _links(home)
        span = f'from="{_date(saves[0].valid_from)}"; until="{_date(saves[-1].valid_from)}"'
        lines = [original, timegate, f'<{home}/timemap>; rel="self"; type="{_LINK_FORMAT}"; {span}']
        for each in saves:
            relation = "first " * (each is saves[0]) + "last " * (each is saves[-1])
            lines.append(f'<{home}/versions/{each.id}>; rel="{relation}memento"; datetime="{_date(each.valid_from)}"')
        return Response(",\n".join(lines) + "\n", media_type=_LINK_FORMAT)

    def diff(self, request: Request) -> Response:
        store, given = self._store, request.query_params
        if "old" not in given:
            raise HTTPException(400, "Say which versions to compare, as in diff?old=v1&new=v2.")
        old, new = (version_of(store, request, given.get(side)) for side in ("old", "new"))
        offers = [offer for offer, name in _REPORTS.items() if given.get("format", name) == name]
        if not (offers := offers if "format" in given else acceptable(request.headers.get("accept", ""), offers)):
            raise HTTPException(406, f"Choose from {', '.join(_REPORTS.values())}.")
        before, after = store.snapshot(old), store.snapshot(new)
        review = Review(Comparison(before, after), Names(after, before), rename_answers(store, new._model))
        text = render(Report(review, (old.name, new.name), label=old.label), _REPORTS[offers[0]]).text
        return Response(text, 200, {"Vary": "Accept"}, offers[0])
