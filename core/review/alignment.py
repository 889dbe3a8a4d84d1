"""Applies renames to the old side of a comparison, so that only the real edits are left."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..memory import set_of
from ..model import facts as f
from ..model.normal_forms import RESPELT
from ..model.ontology import Ontology
from ..model.statement import TOKEN
from ..model.substitution import lone_iri, substituted
from .changes import Rename
from .renames import Renaming


class _Renamed(Ontology):
    def __init__(self, original: Ontology, renaming: Renaming) -> None:
        self._original, self._forward, self._backward = original, renaming.forward, renaming.backward
        self.prefixes, self.identifiers = original.prefixes, original.identifiers

    @property
    def size(self) -> int:
        return self._original.size

    def statements(self) -> list[str]:
        return [substituted(text, self._forward) for text in self._original.statements()]

    def about(self, entity: str) -> list[str]:
        return [substituted(text, self._forward) for text in self._original.about(self._backward(entity))]

    def describes(self, entity: str) -> bool:
        return self._forward(entity) == entity and self._original.describes(self._backward(entity))

    def _value(self, role: str, value: str) -> str:
        return value if role in (f.KIND, f.LABEL, f.DEPRECATED) else self._forward(value)

    def values(self, role: str, entity: str) -> list[str]:
        values = self._original.values(role, self._backward(entity)) if self._forward(entity) == entity else []
        return [self._value(role, value) for value in values]

    def holders(self, role: str, value: str) -> list[str]:
        return list(
            map(self._forward, self._original.holders(role, self._backward(value) if value[:1] == "<" else value))
        )

    def facts(self, role: str) -> Iterable[tuple[str, str]]:
        return [(self._forward(entity), self._value(role, value)) for entity, value in self._original.facts(role)]


class Alignment:
    def __init__(self, comparison: Comparison, renaming: Renaming) -> None:
        self.comparison = comparison
        # The statements in which nothing but renamed IRIs changed.
        self.folded: dict[Rename, list[Edit]] = defaultdict(list)
        self.originals: dict[str, str] = {}
        self.aligned: dict[str, str] = {}
        if not renaming:
            return
        added, removed, taken = set_of(comparison.added), [], set_of(comparison.removed)
        for text, renamed, rename in _renamed(sorted(comparison.removed), renaming):
            if renamed in added:
                added.remove(renamed)
                self.folded[rename or _cause(text, renaming)].append(Edit(text, renamed))
            elif renamed in taken:
                removed.append(text)
            else:
                self.originals[renamed], self.aligned[text] = text, renamed
                removed.append(renamed)
            taken.add(renamed)
        self.comparison = Comparison(_Renamed(comparison.old, renaming), comparison.new, (removed, list(added)))


def _renamed(texts: list[str], renaming: Renaming) -> Iterator[tuple[str, str, Rename | None]]:
    """Each with what it becomes, and with the rename of its subject or else of its predicate."""
    forward, cause = cache(renaming.forward), renaming.finder()
    for text in texts:
        subject, predicate, rest = text.split(" ", 2)
        if subject[0] != "<":
            yield text, substituted(text, forward), None
        elif rename := cause(subject):
            yield text, substituted(text, forward), rename
        elif (iri := lone_iri(rest)) is None or cause(iri) or (becomes := forward(predicate)) in RESPELT:
            yield text, substituted(text, forward), cause(predicate)
        else:
            # At most the property changes, as it does in thousands of statements when one is renamed.
            yield text, f"{subject} {becomes} {rest}", cause(predicate)


def _cause(text: str, renaming: Renaming) -> Rename:
    """The rename of the statement's subject, or else of the first term in it that has one."""
    terms = (token.rpartition("^^")[2] for token in TOKEN.findall(text) if token[-1] == ">")
    return next(filter(None, map(renaming.cause, terms)))
