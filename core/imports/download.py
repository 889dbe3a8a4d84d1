"""Downloads one import, when the user asks."""

from ..network import request
from ..progress import Progress
from ..syntax.registry import Syntax

_ACCEPT = ", ".join(
    [
        Syntax.RDF_XML.spec.media_type,
        f"{Syntax.TURTLE.spec.media_type};q=0.9",
        f"{Syntax.OWL_XML.spec.media_type};q=0.8",
        f"{Syntax.JSON_LD.spec.media_type};q=0.7",
        "*/*;q=0.1",
    ]
)


def fetch(url: str, progress: Progress) -> bytes:
    return request(url, progress, "GET", {"Accept": _ACCEPT})
