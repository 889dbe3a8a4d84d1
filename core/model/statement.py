"""A statement's canonical text, and the tree that it stands for.

The text is the identity: two statements are the same exactly when their texts are equal. It has three shapes:

    subject predicate object {| annotations |}    a triple, whose ends may be `[ pairs ]` or `( items )`
    [ pairs ]                                     a structure that nothing points to
    { s p o . s p o }                             blank nodes that are shared or form cycles, canonically labelled

`GRAPH <iri>` follows in a named graph, and `COPY 2` on the second of two equal anonymous individuals.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from xxhash import xxh3_128_hexdigest

from . import vocabulary as v
from .normal_forms import triple_text

TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"[^ ]*|[^ ]+')


class Pair(NamedTuple):
    predicate: str
    value: Node
    annotations: tuple[Pair, ...] = ()


@dataclass(frozen=True, slots=True)
class Anonymous:
    pairs: tuple[Pair, ...]

    def values(self, predicate: str) -> list[Node]:
        return [pair.value for pair in self.pairs if pair.predicate == predicate]

    def value(self, predicate: str) -> Node | None:
        return next((pair.value for pair in self.pairs if pair.predicate == predicate), None)


@dataclass(frozen=True, slots=True)
class Collection:
    items: tuple[Node, ...]


Node: TypeAlias = str | Anonymous | Collection
# Subject, predicate, object and graph. The default graph is "".
Quad: TypeAlias = tuple[str, str, str, str]


class Statement(NamedTuple):
    subject: Node | None
    pair: Pair | None = None
    network: tuple[Quad, ...] = ()
    graph: str = ""
    copy: int = 1


def anonymous_text(pairs: Iterable[str]) -> str:
    inside = " ; ".join(sorted(pairs))
    return f"[ {inside} ]" if inside else "[ ]"


def collection_text(items: list[str], predicate: str) -> str:
    return f"( {' '.join(sorted(items) if predicate in v.SET_VALUED else items)} )" if items else v.NIL


def annotated_text(text: str, annotations: Iterable[str]) -> str:
    inside = " ; ".join(sorted(annotations))
    return f"{text} {{| {inside} |}}" if inside else text


def network_text(quads: Iterable[Quad]) -> str:
    return f"{{ {' . '.join(sorted(' '.join(quad).rstrip() for quad in quads))} }}"


def node_text(node: Node, predicate: str = "") -> str:
    if isinstance(node, str):
        return node
    if isinstance(node, Collection):
        return collection_text([node_text(item) for item in node.items], predicate)
    return anonymous_text(map(pair_text, node.pairs))


def pair_text(pair: Pair) -> str:
    text = f"{pair.predicate} {node_text(pair.value, pair.predicate)}"
    return annotated_text(text, map(pair_text, pair.annotations))


def text_of(statement: Statement) -> str:
    subject, pair = statement.subject, statement.pair
    if subject is None:
        text = network_text(statement.network)
    elif pair is None:
        text = node_text(subject)
    else:
        bare = triple_text(node_text(subject), pair.predicate, node_text(pair.value, pair.predicate))
        text = annotated_text(bare, map(pair_text, pair.annotations))
    if statement.copy > 1:
        text += f" COPY {statement.copy}"
    return f"{text} GRAPH {statement.graph}" if statement.graph else text


def plain_parts(text: str) -> tuple[str, str, str, str] | None:
    """The three terms and the text of the annotations, if it is a named entity's triple in the default graph.

    Most statements are, and this is far quicker than parsing. It passes over literals that hold a quote.
    """
    if text[0] != "<":
        return None
    subject, predicate, rest = text.split(" ", 2)
    if rest[0] == '"':
        end = rest.index('"', 1)
        if rest[end - 1] == "\\":
            return None
        end = rest.find(" ", end)
    elif rest[0] == "<":
        end = rest.find(" ")
    else:
        return None
    if end < 0:
        return subject, predicate, rest, ""
    return (subject, predicate, rest[:end], rest[end + 4 :]) if rest[-2:] == "|}" and rest[end + 1] == "{" else None


@lru_cache(4096)
def notes_of(text: str) -> tuple[Pair, ...]:
    """From the text that `plain_parts` gives."""
    return _pairs(TOKEN.findall(text)[::-1], "|}") if text else ()


def parse(text: str) -> Statement:
    if parts := plain_parts(text):
        return Statement(parts[0], Pair(parts[1], parts[2], notes_of(parts[3]) if parts[3] else ()))
    return _parsed(text)


# A statement is often paired, graded and rendered in a row.
@lru_cache(1024)
def _parsed(text: str) -> Statement:
    tokens = TOKEN.findall(text)
    graph, copy = "", 1
    if tokens[-2] == "GRAPH":
        graph, tokens = tokens[-1], tokens[:-2]
    if tokens[-2] == "COPY":
        copy, tokens = int(tokens[-1]), tokens[:-2]
    if tokens[0] == "{":
        return Statement(None, None, _network(tokens[1:]), graph, copy)
    tokens.append("")
    tokens.reverse()
    subject = _node(tokens)
    return Statement(subject, _pair(tokens) if tokens[-1] else None, (), graph, copy)


def _node(tokens: list[str]) -> Node:
    token = tokens.pop()
    if token == "[":
        return Anonymous(_pairs(tokens, "]"))
    if token != "(":
        return token
    items = []
    while tokens[-1] != ")":
        items.append(_node(tokens))
    tokens.pop()
    return Collection(tuple(items))


def _pair(tokens: list[str]) -> Pair:
    predicate, value = tokens.pop(), _node(tokens)
    if tokens[-1] != "{|":
        return Pair(predicate, value)
    tokens.pop()
    return Pair(predicate, value, _pairs(tokens, "|}"))


def _pairs(tokens: list[str], end: str) -> tuple[Pair, ...]:
    pairs = []
    while tokens[-1] != end:
        pairs.append(_pair(tokens))
        if tokens[-1] == ";":
            tokens.pop()
    tokens.pop()
    return tuple(pairs)


def _network(tokens: list[str]) -> tuple[Quad, ...]:
    quads, start = [], 0
    for position, token in enumerate(tokens):
        if token in (".", "}"):
            graph = tokens[start + 3] if position - start == 4 else ""
            quads.append((tokens[start], tokens[start + 1], tokens[start + 2], graph))
            start = position + 1
    return tuple(quads)


def mentioned(text: str) -> set[str]:
    """The IRIs that a statement uses, in any position but that of a datatype."""
    return {token for token in TOKEN.findall(text) if token[0] == "<"}


def statement_id(text: str) -> str:
    """A short name for a statement, for where its text is too long."""
    return xxh3_128_hexdigest(text.encode())
