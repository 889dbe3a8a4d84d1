"""The languages that a semantic diff can be taken in. The window and the command line offer each."""

from ..errors import OntotrailError
from .closure import Closure
from .owl import OwlClosure
from .rdfs import RdfsClosure

LANGUAGES: dict[str, type[Closure]] = {"rdfs": RdfsClosure, "owl": OwlClosure}


def language_named(name: str) -> type[Closure]:
    if not isinstance(name, str) or name not in LANGUAGES:
        raise OntotrailError(f"there is no semantics {name!r}; choose from {', '.join(LANGUAGES)}")
    return LANGUAGES[name]
