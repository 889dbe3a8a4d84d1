"""Finds the ids in an OBO file that stand for IRIs. Those in xrefs, `alt_id` or `replaced_by` are only text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ..syntax.obo.clauses import split_tail, unescape
from ..syntax.obo.logic import LOGICAL_TAGS
from ..syntax.obo.reader import OboReader
from ..syntax.obo.terms import Identifiers
from .mentions import Mention, first_meaning, in_same_manner, prefixed_names

_CLAUSE = re.compile(r"(?<![^\r\n\ufeff])[ \t]*(?P<tag>[\w-]+)[ \t]*:(?P<rest>[^\r\n]*)")
_TAGS_OF_IDS = {*LOGICAL_TAGS, "id", "subset", "property_value"}
_WORD = re.compile(r'"(?:[^"\\]|\\.)*+"|(?P<id>(?:[^\s\\]|\\.)+)')
_QUALIFIED_ID = re.compile(r'gci_(?:relation|filler)\s*=\s*"?(?P<id>[^\s",}]+)')
_EMBEDDED_IRI = re.compile(r'\\?"(?:[^"\\]|\\[^"])*+\\?"|<(?P<id>[^<>\s]+)>')
_PLAIN_ID = re.compile(r'[^\s\\"!{}]+')


def obo_mentions(text: str, base: str) -> Iterator[Mention]:
    setting = OboReader(re.sub("\r\n?", "\n", text.lstrip("\ufeff")), base).setting
    identifiers = Identifiers(setting.ontology_name, setting.idspaces)
    identifiers.shorthands = setting.shorthands
    for clause in _CLAUSE.finditer(text):
        start, end = clause.span("rest")
        if clause["tag"] == "owl-axioms":
            for word in _EMBEDDED_IRI.finditer(text, start, end):
                if word["id"]:
                    yield Mention(unescape(word["id"]), *word.span("id"), str)
        elif clause["tag"] in _TAGS_OF_IDS:
            value, _ = split_tail(clause["rest"], has_quotes=clause["tag"] == "property_value")
            value_end = text.index(value, start) + len(value)
            for word in (*_WORD.finditer(text, start, value_end), *_QUALIFIED_ID.finditer(text, value_end, end)):
                if word["id"]:
                    meaning = identifiers.iri(unescape(word["id"]))
                    yield Mention(meaning, *word.span("id"), partial(_respell, identifiers, word["id"], meaning))


def _respell(identifiers: Identifiers, id_: str, old: str, new: str) -> str | None:
    alike = in_same_manner(id_, old, new)
    spellings = [identifiers.id(new), *prefixed_names(new, identifiers.idspaces)]
    if alike != new or id_ == old:
        spellings.insert(0, alike)
    elif spellings[0] == new:
        spellings.append(spellings.pop(0))
    return first_meaning(new, filter(_PLAIN_ID.fullmatch, spellings), identifiers.iri)
