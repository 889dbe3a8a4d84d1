"""What the names in a rule stand for, anywhere in a history."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ..lazy import lazy
from ..model import facts as f
from ..model import vocabulary as v
from ..model.statement import mentioned
from ..model.terms import iri, iri_value, lexical, literal, local_name, unescape
from .rules_syntax import Word


class Vocabulary:
    def __init__(self, statements: Iterable[str], prefixes: Mapping[str, str]) -> None:
        self._statements = list(statements)
        self._prefixes = v.COMMON_PREFIXES | dict(prefixes)

    @lazy
    def _labelled(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for role, entity, value in (fact for text in f.with_facts(self._statements) for fact in f.facts(text)):
            if role == f.LABEL:
                found[lexical(value[1:]).casefold()].add(entity)
        return found

    def _named(self, name: str) -> set[str]:
        ending = f"{name}>"
        found = {
            term for text in self._statements if ending in text for term in mentioned(text) if local_name(term) == name
        }
        return found or self._labelled.get(name.casefold(), set())

    def _prefixed(self, word: Word, text: str) -> str:
        prefix, _, local = text.partition(":")
        if prefix in self._prefixes:
            return iri(self._prefixes[prefix] + local)
        if any(v.obo(f"{prefix}_")[:-1] in each for each in self._statements):
            return v.obo(f"{prefix}_{local}")
        raise word.error(f"the prefix {prefix}: is not declared")

    def terms(self, word: Word, *, may_be_new: bool = False) -> list[str]:
        """A bare name stands for every IRI with that local name, or failing that with that label."""
        text = word.text
        if word.kind == "IRI":
            return [iri(iri_value(text))]
        if word.kind == "NUMBER":
            return [literal(text, "", v.xsd(name)) for name in ("integer", "decimal", "int", "nonNegativeInteger")]
        if word.kind == "TEXT":
            content, _, suffix = text[1:].rpartition('"')
            datatype = "" if suffix[:1] != "^" else suffix[2:] if suffix[2] == "<" else self._prefixed(word, suffix[2:])
            try:
                return [literal(unescape(content), suffix[1:] * (suffix[:1] == "@"), datatype)]
            except (ValueError, OverflowError):
                raise word.error("this text has an escape that is no character") from None
        if word.kind == "NAME" and (":" in text or text == "a"):
            return [v.TYPE if text == "a" else self._prefixed(word, text)]
        if found := sorted(self._named(text)):
            return found
        if may_be_new:
            return [iri(v.own.iri + text)]
        raise word.error(f"nothing in any version is called {text}")
