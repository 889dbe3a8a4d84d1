"""Answers a query of plain triple patterns and filters for all versions at once.

Each triple of the history is stored once, in a graph that stands for the versions that hold it. An answer then holds
where the graphs of its triples overlap.
"""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

import pyoxigraph as ox

from ..temporal.presence import Presence
from .answers import Answers, Row
from .dataset import quads_in
from .sparql import SparqlQuery, spelt
from .tokens import tokens

_GRAPH = "graph_of_pattern_"
_MASK = "urn:mask:"


class _NotPlainError(Exception):
    pass


class _Shape(NamedTuple):
    prologue: str
    triples: list[tuple[str, str, str]]
    filters: list[str]


class _Recogniser:
    """The query is known to be SPARQL, so this only has to notice whatever else it may hold."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [token for token in tokens(text) if token.lastgroup != "comment"][::-1]

    def _peek(self) -> str:
        return self._tokens[-1][0].upper() if self._tokens else ""

    def _take(self, *kinds: str) -> re.Match[str]:
        if not self._tokens or (kinds and self._tokens[-1].lastgroup not in kinds):
            raise _NotPlainError
        return self._tokens.pop()

    def _skip(self, *words: str) -> bool:
        return self._peek() in words and bool(self._take())

    def shape(self) -> _Shape:
        while self._peek() not in ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE"):
            self._take()
        form = self._take()
        shape = _Shape(self._text[: form.start()], [], [])
        while self._skip("DISTINCT", "REDUCED", "*", "WHERE") or (self._peek()[:1] in ("?", "$") and self._take()):
            pass
        if form[0].upper() not in ("SELECT", "ASK") or not self._skip("{"):
            raise _NotPlainError
        while not self._skip("}"):
            if self._peek() == "FILTER":
                shape.filters.append(self._filter())
            elif not self._skip("."):
                self._description(shape.triples)
        ordering = {token[0].upper() for token in self._tokens if token.lastgroup == "word"}
        if not shape.triples or not ordering <= {"ORDER", "BY", "ASC", "DESC"}:
            raise _NotPlainError
        return shape

    def _filter(self) -> str:
        start, depth = self._take().start(), 0
        while True:
            token = self._take()
            depth += (token[0] == "(") - (token[0] == ")")
            if token[0] == "{" or (token.lastgroup == "iri" and re.search("[()'?$]", token[0])):
                raise _NotPlainError
            if token[0] == ")" and not depth:
                return self._text[start : token.end()]

    def _term(self) -> str:
        if self._peek() in ("A", "TRUE", "FALSE"):
            return self._take()[0]
        term = self._take("variable", "iri", "name", "text", "number")[0]
        if term.startswith("_:") or term[0] == "+":
            raise _NotPlainError
        return f"{term}^^{self._take('iri', 'name')[0]}" if self._skip("^^") else term

    def _description(self, triples: list[tuple[str, str, str]]) -> None:
        subject = self._term()
        while self._peek() not in (".", "}", "FILTER"):
            predicate = self._term()
            triples.append((subject, predicate, self._term()))
            while self._skip(","):
                triples.append((subject, predicate, self._term()))
            while self._skip(";"):
                pass


def _constants(query: SparqlQuery, shape: _Shape) -> list[list[list[str]]]:
    def resolved(term: str) -> str:
        (row,) = query.on(ox.Store(), f"{shape.prologue}\nSELECT ({term} AS ?term) {{}}")
        return spelt(row[0])

    return [[[resolved(term)] for term in triple if term[0] not in "?$" and term != "a"] for triple in shape.triples]


def across(query: SparqlQuery, presence: Presence) -> Answers | None:
    """None if the query is not of that plain kind."""
    try:
        shape = _Recogniser(query.text).shape()
    except _NotPlainError:
        return None
    numbers: dict[int, int] = {}
    store = ox.Store()
    store.extend(
        quads_in(
            f"{' '.join(triple)} <{_MASK}{numbers.setdefault(mask, len(numbers))}> .\n"
            for triple, mask in presence.triples(_constants(query, shape)).items()
        )
    )
    masks = {f"{_MASK}{number}": mask for mask, number in numbers.items()}
    variables, count = query.run(ox.Store()).variables, len(shape.triples)
    patterns = [f"GRAPH ?{_GRAPH}{n} {{ {' '.join(triple)} }}" for n, triple in enumerate(shape.triples)]
    selected = " ".join([*(f"?{_GRAPH}{n}" for n in range(count)), *(f"?{name}" for name in variables)])
    found: dict[Row, int] = defaultdict(int)
    for solution in query.on(
        store, "\n".join([shape.prologue, f"SELECT {selected} {{", *patterns, *shape.filters, "}"])
    ):
        terms, mask = list(solution), -1
        for graph in terms[:count]:
            mask &= masks[graph.value]
        if mask:
            found[tuple(None if term is None else spelt(term) for term in terms[count:])] |= mask
    return tabled(variables, found, presence)


def tabled(variables: tuple[str, ...], found: dict[Row, int], presence: Presence) -> Answers:
    """In the order in which they first hold."""
    rows = sorted(found, key=lambda row: (found[row] & -found[row], [term or "" for term in row]))
    return Answers(variables, rows, masks=[found[row] for row in rows], versions=presence.versions)
