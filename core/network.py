"""The one place where the core opens a connection. It runs only when the user asks."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from string import punctuation
from typing import TYPE_CHECKING
from urllib.parse import quote, urlsplit

from . import limits
from .certificates import bundle_context
from .errors import OntotrailError, Remedy
from .progress import Progress
from .release import __version__

if TYPE_CHECKING:
    from http.client import HTTPResponse
    from urllib.request import OpenerDirector

_SILENCE_SECONDS, _UPLOAD_SECONDS = 30, 600
_CHUNK = 1 << 18


class StatusError(OntotrailError):
    remedy = Remedy.TRY_AGAIN

    status = 0
    # The ways of logging in that the server offered.
    challenges: Sequence[str] = ()


def request(url: str, progress: Progress, method: str, headers: Mapping[str, str], body: bytes | None = None) -> bytes:
    """Returns the answer to a request. Redirects are not followed with credentials or a body, meant for `url` alone."""
    # These would add a tenth to the start of every command.
    import urllib.request as web
    from http.client import HTTPException

    if not url.lower().startswith(("http://", "https://")):
        raise OntotrailError(f"{url}: only http and https addresses are used")
    opener = _opener(follows_redirects=body is None and "Authorization" not in headers)
    try:
        call = web.Request(_as_uri(url), body, {**headers, "User-Agent": f"Ontotrail/{__version__}"}, method=method)
        with opener.open(call, timeout=_UPLOAD_SECONDS if body else _SILENCE_SECONDS) as response:
            return _read_body(url, response, progress)
    except web.HTTPError as error:
        error.close()
        failure = StatusError(f"{url}: {error}")
        failure.status = error.code
        failure.challenges = error.headers.get_all("WWW-Authenticate", [])
        raise failure from error
    except (OSError, HTTPException, ValueError) as error:
        raise OntotrailError(f"{url}: {error}") from error


def _as_uri(iri: str) -> str:
    """Spells an IRI in ASCII, as RFC 3987 says."""
    if iri.isascii():
        return iri
    parts = urlsplit(iri)
    path, query = (quote(part, safe=punctuation) for part in (parts.path, parts.query))
    host = parts.netloc if parts.netloc.isascii() else parts.netloc.encode("idna").decode()
    return parts._replace(netloc=host, path=path, query=query).geturl()


def _opener(*, follows_redirects: bool) -> OpenerDirector:
    """Builds an opener without the handlers for file: and ftp:, so that a redirect cannot lead there."""
    import urllib.request as web

    opener = web.OpenerDirector()
    for handler in (
        web.ProxyHandler(),
        web.HTTPHandler(),
        web.HTTPSHandler(context=bundle_context()),
        web.HTTPErrorProcessor(),
        web.HTTPDefaultErrorHandler(),
        web.UnknownHandler(),
    ):
        opener.add_handler(handler)
    if follows_redirects:
        opener.add_handler(web.HTTPRedirectHandler())
    return opener


def _read_body(url: str, response: HTTPResponse, progress: Progress) -> bytes:
    data = bytearray()
    size = response.length
    deadline = time.monotonic() + limits.DOWNLOAD_SECONDS
    while chunk := response.read1(_CHUNK):
        data += chunk
        if max(size or 0, len(data)) > limits.DOCUMENT_BYTES or time.monotonic() > deadline:
            raise OntotrailError(f"{url}: the download passes the limit on size or time")
        progress(url, len(data) / size if size else None)
    if size and len(data) < size:
        raise OntotrailError(f"{url}: the download broke off after {len(data):,} of {size:,} bytes")
    return bytes(data)
