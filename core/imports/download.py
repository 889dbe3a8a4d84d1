"""Downloads one import, when the user asks."""

from ..network import request
from ..progress import Progress

_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1"


def fetch(url: str, progress: Progress) -> bytes:
    return request(url, progress, "GET", {"Accept": _ACCEPT})
