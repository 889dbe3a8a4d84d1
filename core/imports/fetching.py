"""Downloads one document. Nothing else in the core opens a connection, and this runs only when the user asks."""

import time
import urllib.request
from http.client import HTTPException

from .. import limits
from ..errors import OntotrailError
from ..progress import Progress
from ..release import __version__

_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1"
_SILENCE_SECONDS = 30
_CHUNK = 1 << 18


def _opener() -> urllib.request.OpenerDirector:
    """Without the handlers for file: and ftp:, so that a redirect cannot lead there."""
    request, opener = urllib.request, urllib.request.OpenerDirector()
    web = request.ProxyHandler, request.HTTPHandler, request.HTTPSHandler, request.HTTPRedirectHandler
    for handler in (*web, request.HTTPErrorProcessor, request.HTTPDefaultErrorHandler, request.UnknownHandler):
        opener.add_handler(handler())
    return opener


def fetch(url: str, progress: Progress) -> bytes:
    if not url.lower().startswith(("http://", "https://")):
        raise OntotrailError(f"{url}: only http and https addresses are downloaded")
    data, deadline = bytearray(), time.monotonic() + limits.DOWNLOAD_SECONDS
    try:
        request = urllib.request.Request(url, headers={"Accept": _ACCEPT, "User-Agent": f"Ontotrail/{__version__}"})
        with _opener().open(request, timeout=_SILENCE_SECONDS) as response:
            size = response.length
            while chunk := response.read1(_CHUNK):
                data += chunk
                if max(size or 0, len(data)) > limits.DOCUMENT_BYTES or time.monotonic() > deadline:
                    raise OntotrailError(f"{url}: the download passes the limit on size or time")
                progress(url, len(data) / size if size else None)
    except (OSError, HTTPException, ValueError) as error:
        if isinstance(error, urllib.request.HTTPError):
            error.close()
        raise OntotrailError(f"{url}: {error}") from error
    if size and len(data) < size:
        raise OntotrailError(f"{url}: the download broke off after {len(data):,} of {size:,} bytes")
    return bytes(data)
