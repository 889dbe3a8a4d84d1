"""The one place where the core opens a connection. It runs only when the user asks."""

import time
from collections.abc import Mapping

from . import limits
from .errors import OntotrailError
from .progress import Progress
from .release import __version__

_SILENCE_SECONDS, _UPLOAD_SECONDS = 30, 600
_CHUNK = 1 << 18


class StatusError(OntotrailError):
    status = 0


def request(url: str, progress: Progress, method: str, headers: Mapping[str, str], body: bytes | None = None) -> bytes:
    """Redirects are not followed with credentials or a body, which were meant for this address alone."""
    # These would add a tenth to the start of every command.
    import urllib.request as web
    from http.client import HTTPException

    if not url.lower().startswith(("http://", "https://")):
        raise OntotrailError(f"{url}: only http and https addresses are used")
    data, deadline = bytearray(), time.monotonic() + limits.DOWNLOAD_SECONDS
    # Without the handlers for file: and ftp:, so that a redirect cannot lead there.
    opener, follows = web.OpenerDirector(), body is None and "Authorization" not in headers
    handlers = [web.ProxyHandler, web.HTTPHandler, web.HTTPSHandler, *[web.HTTPRedirectHandler] * follows]
    for handler in (*handlers, web.HTTPErrorProcessor, web.HTTPDefaultErrorHandler, web.UnknownHandler):
        opener.add_handler(handler())
    try:
        call = web.Request(url, body, {**headers, "User-Agent": f"Ontotrail/{__version__}"}, method=method)
        with opener.open(call, timeout=_UPLOAD_SECONDS if body else _SILENCE_SECONDS) as response:
            size = response.length
            while chunk := response.read1(_CHUNK):
                data += chunk
                if max(size or 0, len(data)) > limits.DOCUMENT_BYTES or time.monotonic() > deadline:
                    raise OntotrailError(f"{url}: the download passes the limit on size or time")
                progress(url, len(data) / size if size else None)
    except web.HTTPError as error:
        error.close()
        failure = StatusError(f"{url}: {error}")
        failure.status = error.code
        raise failure from error
    except (OSError, HTTPException, ValueError) as error:
        raise OntotrailError(f"{url}: {error}") from error
    if size and len(data) < size:
        raise OntotrailError(f"{url}: the download broke off after {len(data):,} of {size:,} bytes")
    return bytes(data)
