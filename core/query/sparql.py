"""Runs SPARQL 1.1 on pyoxigraph, where it reaches the network only if the user allows it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import islice, pairwise
from typing import Any

import pyoxigraph as ox

from ..errors import QueryError
from ..model import vocabulary as v
from ..model.terms import iri, literal
from ..syntax.rdf.reader import iri_fault
from .answers import TRIPLE, Answers
from .tokens import place, tokens

_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([4-7][0-9A-Fa-f])")
_SERVICE = re.compile(r"service(\s+silent)?", re.IGNORECASE)
_LOAD = re.compile(r"(?:\s|#[^\n]*\n)*(LOAD\s*<[^<>\s]*>(?:\s*INTO\s+GRAPH\s*<[^<>\s]*>)?)\s*;", re.IGNORECASE)
_UPDATES = {"INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH"}
_PLACED = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)


class SparqlQuery:
    def __init__(self, text: str, prefixes: Mapping[str, str], *, allows_network: bool = False) -> None:
        """The ontology's prefixes need no declaration. `LOAD <url> ;` in front adds to a scratch copy."""
        self.prefixes = {p: space for p, space in (v.COMMON_PREFIXES | dict(prefixes)).items() if not iri_fault(space)}
        self.loads: list[str] = []
        while match := _LOAD.match(text):
            self.loads.append(match[1])
            text = re.sub(r"\S", " ", match[0]) + text[match.end() :]
        self.text = text
        if self.loads and not allows_network:
            raise QueryError("LOAD would reach the network, which has not been allowed")
        self._check(allows_network)

    def on(self, store: ox.Store, text: str | None = None) -> Any:
        return store.query(text or self.text, prefixes=self.prefixes, base_iri=v.DEFAULT_BASE)

    def _syntax_error(self, text: str) -> str | None:
        try:
            self.on(ox.Store(), text)
        except SyntaxError as error:
            return error.msg
        except (OSError, RuntimeError):
            pass
        return None

    def _check(self, allows_network: bool) -> None:
        """If it still parses with the word misspelt, the word was no keyword. That needs no second parser."""
        plain = _ESCAPED_LETTER.sub(lambda m: c if (c := chr(int(m[1], 16))).isalpha() else m[0], self.text)
        self.prefixes |= {
            _misspelt(p): space for p, space in self.prefixes.items() if _misspelt(p) not in self.prefixes
        }
        if (message := self._syntax_error(_misspelt(plain) or " ")) is None:
            return
        keywords = [token for token in tokens(plain) if token[0].upper() == "SERVICE"]
        local = plain
        for token in keywords:
            clause = _SERVICE.match(plain, token.start())
            assert clause
            local = local[: clause.start()] + "GRAPH".ljust(len(clause[0])) + local[clause.end() :]
        if keywords and (message := self._syntax_error(_misspelt(local))) is None:
            if allows_network:
                return
            raise QueryError(
                f"{place(plain, keywords[0].start())}: SERVICE would reach the network, which has not been allowed"
            )
        raise QueryError(self._explained(message or ""))

    def _explained(self, message: str) -> str:
        """pyoxigraph names only what it would have taken next."""
        found = [token for token in tokens(self.text) if token.lastgroup != "comment"]
        declared = {name[0][:-1] for word, name in pairwise(found) if word[0].upper() == "PREFIX"} | {
            "_",
            *self.prefixes,
        }
        for token in found:
            if token.lastgroup == "word" and token[0].upper() in _UPDATES:
                return f"{place(self.text, token.start())}: {token[0]} is an update, and a saved version never changes"
            if token.lastgroup == "name" and (prefix := token[0].partition(":")[0]) not in declared:
                return f"{place(self.text, token.start())}: the prefix {prefix}: is not declared"
        if not found:
            return "the query is empty"
        if match := _PLACED.match(message):
            expected = " ".join(match[3].split())
            hint = f"; {expected}" if len(expected) < 100 and "[" not in expected and "OPTIONAL" not in expected else ""
            return f"line {match[1]}, column {match[2]}: this is not SPARQL, here or just before{hint}"
        return message

    def load_into(self, store: ox.Store) -> None:
        try:
            for load in self.loads:
                store.update(load)
        except (OSError, SyntaxError, RuntimeError) as error:
            raise QueryError(f"LOAD failed: {error}") from None

    def run(self, store: ox.Store, most: int | None = None) -> Answers:
        try:
            results = self.on(store)
            if isinstance(results, ox.QueryBoolean):
                return Answers(boolean=bool(results))
            is_graph = isinstance(results, ox.QueryTriples)
            variables = TRIPLE if is_graph else tuple(each.value for each in results.variables)
            rows = [
                tuple(None if term is None else spelt(term) for term in row)
                for row in islice(results, most and most + 1)
            ]
        except (OSError, RuntimeError, SyntaxError) as error:
            raise QueryError(f"the query failed: {error}") from None
        return Answers(variables, rows[:most], is_graph=is_graph, is_cut=most is not None and len(rows) > most)


def _misspelt(text: str) -> str:
    return re.sub("(?i)(?<=s)e(?=rvice)", lambda match: "X" if match[0] == "E" else "x", text)


def spelt(term: object) -> str:
    if isinstance(term, ox.NamedNode):
        return iri(term.value)
    return literal(f"<<( {term} )>>") if isinstance(term, ox.Triple) else str(term)
