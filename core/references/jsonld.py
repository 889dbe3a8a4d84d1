"""Finds the IRIs in JSON-LD. A term of the context is named where the context defines it.

All of a document's contexts are taken as one. Where they disagree, reading the result back finds that out.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..syntax.iris import is_absolute, resolved
from .mentions import Mention, first_meaning, in_same_manner, prefixed_names

_TOKEN = re.compile(r'(?P<text>"(?:[^"\\]++|\\.)*+")(?P<colon>\s*:)?|[{}]')
_CONTAINERS = ("@list", "@set")


def jsonld_mentions(text: str, base: str) -> Iterator[Mention]:
    context = _Context(base)
    json.loads(text.strip("\ufeff\x1a"), object_hook=context.note)
    # For each open object, the key whose value is being read.
    keys: list[str] = []
    for token in _TOKEN.finditer(text):
        if token[0] == "{":
            keys.append("")
            continue
        if token[0] == "}":
            keys.pop()
            continue
        name = json.loads(token["text"])
        if token["colon"]:
            keys[-1] = name
            kind = "" if "@context" in keys and ":" not in name else "@vocab"
        else:
            kind = context.kind_of_value(keys)
        if kind and (value := context.read(kind, name)):
            yield Mention(value, *token.span("text"), partial(context.respell, kind, name, value))


class _Context:
    def __init__(self, base: str) -> None:
        self._base = base
        self._vocabulary = ""
        self._terms: dict[str, str] = {}
        # "@id" or "@vocab", for the keys whose plain values are IRIs.
        self._coercions: dict[str, str] = {}

    def note(self, node: dict[str, Any]) -> dict[str, Any]:
        contexts = node.get("@context")
        for context in contexts if isinstance(contexts, list) else [contexts]:
            if isinstance(context, dict):
                for term, definition in context.items():
                    self._define(term, definition)
        return node

    def _define(self, term: str, definition: object) -> None:
        if isinstance(definition, dict):
            if definition.get("@type") in ("@id", "@vocab"):
                self._coercions[term] = definition["@type"]
            definition = definition.get("@id")
        if not isinstance(definition, str):
            return
        if term == "@base":
            self._base = resolved(definition, self._base)
        elif term == "@vocab":
            self._vocabulary = definition
        elif not term.startswith("@") and ":" not in term:
            self._terms[term] = definition

    def kind_of_value(self, keys: list[str]) -> str:
        """Tells whether a text under these keys is an "@id", a "@vocab" name, or with "" no IRI at all."""
        meanings = [self._keyword(key) for key in keys if self._keyword(key) not in _CONTAINERS]
        if not meanings or "@value" in meanings:
            return ""
        key = meanings[-1]
        if "@context" in meanings:
            return "@vocab" if key in ("@id", "@type", "@reverse") or not key.startswith("@") else ""
        if key == "@id":
            return "@id"
        if key == "@type":
            return "@vocab"
        return self._coercions.get(key, "")

    def _keyword(self, key: str) -> str:
        alias = self._terms.get(key, "")
        return alias if alias.startswith("@") else key

    def read(self, kind: str, name: str) -> str | None:
        if name.startswith(("@", "_:")) or (kind == "@vocab" and name in self._terms):
            return None
        prefix, colon, local = name.partition(":")
        if colon and prefix in self._terms and not local.startswith("//"):
            return self._terms[prefix] + local
        if is_absolute(name):
            return name
        if kind == "@vocab" and self._vocabulary:
            return self._vocabulary + name
        return resolved(name, self._base)

    def respell(self, kind: str, name: str, old: str, new: str) -> str | None:
        spellings = [in_same_manner(name, old, new), new]
        if name != old and spellings[0] == new:
            spellings = [*prefixed_names(new, self._terms), new]
        spelling = first_meaning(new, spellings, partial(self.read, kind))
        return json.dumps(spelling) if spelling else None
