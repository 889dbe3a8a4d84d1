"""Writes IRIs with the user's prefixes."""

import re
from collections.abc import Mapping

from ..model import vocabulary as v
from ..model.terms import iri_value

_PREFIX = re.compile(r"(?:[A-Za-z](?:[\w.-]*[\w-])?)?", re.ASCII)
# What every syntax accepts after a prefix.
LOCAL_NAME = re.compile(r"[A-Za-z_](?:[\w.-]*[\w-])?", re.ASCII)
_ILLEGAL_NAMESPACE = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_DEFAULT_FOLDER = v.DEFAULT_BASE.rpartition("/")[0] + "/"


class Abbreviator:
    def __init__(self, prefixes: Mapping[str, str], *, with_standard: bool = True) -> None:
        own = {p: ns for p, ns in prefixes.items() if _PREFIX.fullmatch(p) and ns and not _ILLEGAL_NAMESPACE.search(ns)}
        own.pop("xml", None)
        self.prefixes = dict(sorted((own | v.STANDARD_PREFIXES if with_standard else own).items()))
        # The longest namespace first, and for one namespace a named prefix before the empty one.
        self._choices = sorted(self.prefixes.items(), key=lambda item: (-len(item[1]), not item[0]))
        self._known: dict[str, str | None] = {}

    def short(self, term: str) -> str | None:
        if term not in self._known:
            value = iri_value(term)
            fitting = (
                f"{prefix}:{value[len(namespace) :]}"
                for prefix, namespace in self._choices
                if value.startswith(namespace) and LOCAL_NAME.fullmatch(value, len(namespace))
            )
            self._known[term] = next(fitting, None)
        return self._known[term]

    def short_or_raw(self, term: str) -> str:
        """For the syntaxes that have no escapes in an IRI."""
        return self.short(term) or f"<{iri_value(term)}>"


def relative(iri: str) -> str:
    """An IRI that was relative and had no base is written relative again."""
    if iri == v.DEFAULT_BASE or iri.startswith(v.DEFAULT_BASE + "#"):
        return iri.removeprefix(v.DEFAULT_BASE)
    rest = iri.removeprefix(_DEFAULT_FOLDER)
    return rest if re.fullmatch(r"\w[^:]*", rest) else iri
