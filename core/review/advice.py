"""What to call the next version, and what it should say about the last."""

import re
from datetime import date
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.ontology import Ontology
from .changes import Grade

_DATE = re.compile(r"(?<!\d)\d{4}-\d\d-\d\d(?!\d)")
_NUMBER = re.compile(r"(?<![\w.])(v?)(\d{1,9}(?:\.\d{1,9}){1,3}|(?<=v)\d{1,9}|^\d{1,9}$)(?![\d])", re.I)


class Advice(NamedTuple):
    grade: Grade
    previous: str | None
    version: str | None
    prior_iri: str | None

    @property
    def relation(self) -> str:
        return "owl:incompatibleWith" if self.grade is Grade.BREAKING else "owl:backwardCompatibleWith"

    @property
    def turtle(self) -> str:
        """For the ontology's header."""
        pairs = [f'owl:versionInfo "{self.version}"'] * bool(self.version)
        pairs += [
            f"{predicate} <{self.prior_iri}>" for predicate in ("owl:priorVersion", self.relation) if self.prior_iri
        ]
        return " ;\n".join(pairs)

    def __str__(self) -> str:
        part = {Grade.BREAKING: "major", Grade.COMPATIBLE: "minor", Grade.EDITORIAL: "patch"}[self.grade]
        return f"{self.grade}: " + (
            f"after {self.previous} comes {self.version}" if self.version else f"a {part} release"
        )


def advise(old: Ontology, grade: Grade, label: str | None = None) -> Advice:
    """`label` is that of the old version in its repository."""
    header = old.header
    version_iri = header.first(v.VERSION_IRI)
    for text in (label, *header.all(v.VERSION_INFO), version_iri and version_iri.partition("://")[2].partition("/")[2]):
        if match := _DATE.search(text or ""):
            return Advice(grade, match[0], date.today().isoformat(), version_iri or header.iri)
        if match := _NUMBER.search(text or ""):
            return Advice(grade, match[0], match[1] + _bumped(match[2], grade), version_iri or header.iri)
    return Advice(grade, None, None, version_iri or header.iri)


def _bumped(number: str, grade: Grade) -> str:
    parts = list(map(int, number.split(".")))
    position = list(Grade).index(grade)
    # Before 1.0 nothing is promised, so a break only raises the second number.
    position = max(position, 1) if parts[0] == 0 else position
    parts += [0] * (position + 1 - len(parts))
    return ".".join(map(str, [*parts[:position], parts[position] + 1, *[0] * (len(parts) - position - 1)]))
