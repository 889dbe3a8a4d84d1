"""The changes that take in a whole entity: created, deleted, deprecated, revived, merged and split."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..diff.pairs import Edit
from ..diff.structural import PLACED, Comparison, Status
from ..lazy import lazy
from ..model import facts as f
from ..model import vocabulary as v
from ..model.facts import Kind, first_term
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.terms import iri, lexical, literal_parts
from ..phrases import listed
from ..syntax.obo import terms as obo
from . import impacts
from . import predicates as p
from .changes import Change, ChangeKind

_IDENTIFIERS = obo.Identifiers("", {})
# Up to this many statements, it is quick to look through all of them for a use.
_OF_DEPRECATION = ("eprecated", "supersededBy")
_SMALL = 50_000


def values_of(ontology: Ontology, entity: str, predicates: frozenset[str]) -> list[str]:
    parts = (text.split(" ", 2) for text in ontology.about(entity))
    return [first_term(rest) for subject, predicate, rest in parts if subject == entity and predicate in predicates]


def _as_entity(value: str) -> str | None:
    """OBO gives a replacement as the text of its id."""
    if value[0] == "<":
        return value
    text = lexical(value).strip() if value[0] == '"' else ""
    return iri(_IDENTIFIERS.iri(text)) if ":" in text and " " not in text else None


class Lifecycle:
    def __init__(self, comparison: Comparison, names: Names) -> None:
        self._comparison, self._names = comparison, names
        self._has_imports = any(getattr(side, "imported", True) for side in (comparison.old, comparison.new))

    def change(self, entity: str, edits: Sequence[Edit]) -> Change | None:
        comparison = self._comparison
        status, kind = comparison.status(entity), comparison.kind(entity)
        if kind is Kind.ONTOLOGY:
            return None
        if status is not Status.MODIFIED and self._is_only_declared(entity, edits, status):
            return None
        if status is Status.ADDED:
            parents = sorted(parent for hierarchy in PLACED for parent in comparison.new.parents(hierarchy, entity))
            summary = f"new {kind}" + (f" under {self._listed(parents)}" if parents else "")
            return Change(ChangeKind.CREATED, entity, edits, summary, impacts.NEW, targets=tuple(parents))
        if status is Status.REMOVED:
            return self._removal(entity, edits)
        if (
            not any(mark in text for edit in edits for text in edit if text for mark in _OF_DEPRECATION)
            and not self._has_imports
        ):
            return None
        was, stays = comparison.old.is_deprecated(entity), comparison.new.is_deprecated(entity)
        if was and not stays:
            return Change(ChangeKind.REVIVED, entity, edits, "no longer deprecated", impacts.NEW)
        return self._deprecation(entity, edits) if stays and not was else None

    def _listed(self, entities: Sequence[str]) -> str:
        return listed([self._names(entity) for entity in entities])

    @lazy
    def _used_throughout(self) -> set[str]:
        new, added = self._comparison.new, set(self._comparison.added)
        return (
            {term for text in new.statements() if text not in added for term in text.split(" ")}
            if new.size < _SMALL
            else set()
        )

    def _is_only_declared(self, entity: str, edits: Sequence[Edit], status: Status) -> bool:
        """Editors declare what an ontology merely uses. That is no new or lost term."""
        if any(edit.text.partition(f"{entity} {v.TYPE} ")[2] not in f.TYPE_KINDS for edit in edits):
            return False
        other = self._comparison.old if status is Status.ADDED else self._comparison.new
        is_vocabulary = self._comparison.kind(entity) in (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)
        if is_vocabulary or other.kinds(entity):
            return True
        return any(other.children(hierarchy, entity) for hierarchy in PLACED) or entity in self._used_throughout

    def _pointed_to(self, entity: str, predicates: frozenset[str]) -> list[str]:
        return sorted(set(filter(None, map(_as_entity, values_of(self._comparison.new, entity, predicates)))))

    def _deprecation(self, entity: str, edits: Sequence[Edit]) -> Change:
        targets = self._pointed_to(entity, p.REPLACEMENTS)
        kind, summary = ChangeKind.DEPRECATED, f"deprecated, replaced by {self._listed(targets)}"
        if len(targets) > 1:
            kind, summary = ChangeKind.SPLIT, f"deprecated and split into {self._listed(targets)}"
        elif targets and obo.TERMS_MERGED in self._pointed_to(entity, frozenset({obo.OBSOLESCENCE_REASON})):
            kind, summary = ChangeKind.MERGED, f"merged into {self._listed(targets)}"
        elif not targets:
            suggested = self._pointed_to(entity, p.SUGGESTIONS)
            summary = (
                f"deprecated; consider {self._listed(suggested)}" if suggested else "deprecated, with no replacement"
            )
        return Change(kind, entity, edits, summary, impacts.IRI_KEPT, targets=tuple(targets))

    @lazy
    def _claims(self) -> dict[str, set[str]]:
        """For a name or an IRI, the entities that have newly taken it as a synonym, a former id or a predecessor."""
        claims = defaultdict(set)
        for subject, predicate, rest in (text.split(" ", 2) for text in self._comparison.added if text[0] == "<"):
            if predicate in p.SYNONYMS and rest[0] == '"':
                claims[literal_parts(first_term(rest)).text.casefold()].add(subject)
            elif predicate in (p.ALTERNATIVE_ID, v.dcterms("replaces")) and (former := _as_entity(first_term(rest))):
                claims[former].add(subject)
        return claims

    def _heirs(self, entity: str) -> list[str]:
        old, new = self._comparison.old, self._comparison.new
        labels = [literal_parts(value[1:]).text.casefold() for value in old.values(f.LABEL, entity)]
        heirs = {heir for name in (entity, *labels) for heir in self._claims.get(name, ())}
        for hierarchy in () if heirs else PLACED:
            # Or its children went to other parents, which are not merely the ones above it.
            children = [child for child in old.children(hierarchy, entity) if new.describes(child)]
            gained = [new.parents(hierarchy, child) - old.parents(hierarchy, child) for child in children]
            found = set().union(*gained) - old.ancestors(hierarchy, entity)
            is_split = len(found) > 1 and not any(map(old.describes, found))
            if len(children) > 1 and all(parents & found for parents in gained) and (is_split or len(found) == 1):
                heirs |= found
        return sorted(heir for heir in heirs if new.kind(heir) == old.kind(entity))

    def _removal(self, entity: str, edits: Sequence[Edit]) -> Change:
        heirs = self._heirs(entity)
        kind, summary = ChangeKind.DELETED, f"deleted {self._comparison.kind(entity)}"
        if len(heirs) > 1:
            kind, summary = ChangeKind.SPLIT, f"split into {self._listed(heirs)}"
        elif heirs:
            kind, summary = ChangeKind.MERGED, f"merged into {self._listed(heirs)}"
        return Change(kind, entity, edits, summary, impacts.IRI_GONE, targets=tuple(heirs))
