"""The TimeGate and TimeMap of Memento (RFC 7089), over the current branch. Memento's time is valid time."""

from __future__ import annotations

import re
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from ..verbs.intervals import lifeline_of
from ..verbs.source import Source
from .lookup import model_url, requested_model

_LINK_FORMAT = "application/link-format"
_HTTP_DATE = re.compile(r"[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT")


class MementoRoutes:
    """Leads a client from a date to the version that held then."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def timegate(self, request: Request) -> Response:
        """Redirects to the version that held at Accept-Datetime: the first for a date before it, the last for none."""
        model = requested_model(self._source, request)
        home = model_url(request, model)
        saves = lifeline_of(self._source, model).saves
        headers = {"Vary": "accept-datetime", "Link": f"{_original_link(home)}, {_timemap_link(home)}"}

        chosen = saves[-1]
        if "accept-datetime" in request.headers:
            moment = _end_of_second(request.headers["accept-datetime"])
            if moment is None:
                raise HTTPException(400, "Write Accept-Datetime as Sun, 31 Mar 2024 14:30:00 GMT.", headers)
            chosen = next((save for save in reversed(saves) if save.valid_from <= moment), saves[0])
        headers["Location"] = f"{home}/versions/{chosen.id}"
        if request.url.query:
            headers["Location"] += f"?{request.url.query}"
        return Response(status_code=302, headers=headers)

    def timemap(self, request: Request) -> Response:
        model = requested_model(self._source, request)
        home = model_url(request, model)
        saves = lifeline_of(self._source, model).saves
        period = f'from="{http_date(saves[0].valid_from)}"; until="{http_date(saves[-1].valid_from)}"'
        links = [
            _original_link(home),
            _timegate_link(home),
            f'<{home}/timemap>; rel="self"; type="{_LINK_FORMAT}"; {period}',
        ]
        for save in saves:
            relation = "memento"
            if save is saves[-1]:
                relation = f"last {relation}"
            if save is saves[0]:
                relation = f"first {relation}"
            links.append(f'<{home}/versions/{save.id}>; rel="{relation}"; datetime="{http_date(save.valid_from)}"')
        return Response(",\n".join(links) + "\n", media_type=_LINK_FORMAT)


def http_date(moment: datetime) -> str:
    return format_datetime(moment.astimezone(UTC), usegmt=True)


def link_header(home: str) -> str:
    """Returns the links from a version to its model, its TimeGate and its TimeMap."""
    return ", ".join([_original_link(home), _timegate_link(home), _timemap_link(home)])


def _original_link(home: str) -> str:
    return f'<{home}>; rel="original"'


def _timegate_link(home: str) -> str:
    return f'<{home}/timegate>; rel="timegate"'


def _timemap_link(home: str) -> str:
    return f'<{home}/timemap>; rel="timemap"; type="{_LINK_FORMAT}"'


def _end_of_second(text: str) -> datetime | None:
    """Reads an HTTP date. It stands for its whole second, since versions are dated more finely."""
    if not _HTTP_DATE.fullmatch(text):
        return None
    try:
        return parsedate_to_datetime(text).replace(microsecond=999_999)
    except ValueError:
        return None
