"""Tells the terms that a release coined from those that data may use already, and finds the old under the new."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..diff.logical import logical_axiom
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in, predicate_of
from ..model.axioms import Arg, Construct, is_reserved
from ..model.facts import KIND, LABEL, Kind, facts
from ..model.manchester import general_name
from ..model.scans import uses_of
from ..model.terms import iri_value, is_iri
from ..model.types import Iri, StatementText
from ..references.identifiers import id_space

_LINKING = v.owl.terms("equivalentClass equivalentProperty inverseOf disjointUnionOf unionOf intersectionOf")
_LINKING |= {v.SUBCLASS_OF, v.SUBPROPERTY_OF}
_OFTEN_BORROWED = (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE, Kind.ONTOLOGY)
# Up to this many statements, it is quick to look through all of them for a use.
_MOST_SEARCHED = 50_000


class Member(NamedTuple):
    """A class, a property or an expression, all of whose instances are those of another."""

    arg: Arg
    # For a property, whether subject and value change places on the way.
    is_inverted: bool = False


class _Link(NamedTuple):
    member: Member
    statement: StatementText


class NewTerms:
    """Everything is worked out when it is first asked for, since most releases raise no such question."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._coined: dict[Iri, bool] = {}
        self._links: dict[Arg, list[_Link]] = {}

    def is_coined(self, term: Arg) -> bool:
        """Tells whether a term is the ontology's own and new, so that no data can have used it."""
        if not is_iri(term):
            return False
        if term not in self._coined:
            self._coined[term] = self._is_unheard_of(term) and self._is_own(term)
        return self._coined[term]

    def old_members(self, arg: Arg, *, leaving_out: StatementText | None = None) -> set[Member]:
        """Returns what old data can fall under, and is now part of `arg`. Unless it is new, that is `arg` itself."""
        found = set()
        waiting = list(_members_of(arg))
        seen = set(waiting)
        while waiting:
            member = waiting.pop()
            if not self.is_coined(member.arg):
                if self._may_hold_of_old_data(member.arg):
                    found.add(member)
                continue
            for below, statement in self._links_to(member.arg):
                further = Member(below.arg, below.is_inverted != member.is_inverted)
                if statement != leaving_out and further not in seen:
                    seen.add(further)
                    waiting.append(further)
        return found

    def _may_hold_of_old_data(self, arg: Arg) -> bool:
        if not isinstance(arg, Construct):
            return arg != v.NOTHING and not self._is_out_of_reach(arg)
        name = general_name(arg)
        if name == "UnionOf":
            return any(map(self._may_hold_of_old_data, arg.args))
        if name in ("IntersectionOf", "SomeValuesFrom", "HasValue", "HasSelf", "InverseOf"):
            return all(map(self._may_hold_of_old_data, arg.args))
        if name in ("MinCardinality", "ExactCardinality") and arg.args[0] != 0:
            return all(map(self._may_hold_of_old_data, arg.args[1:]))
        return True

    def _is_out_of_reach(self, term: Arg) -> bool:
        """Tells whether a term is new, and has no named term under it that is not."""
        waiting, seen = [term], {term}
        while waiting:
            each = waiting.pop()
            if not self.is_coined(each):
                return False
            below = {link.member.arg for link in self._links_to(each) if is_iri(link.member.arg)}
            waiting += below - seen
            seen |= below
        return True

    def _is_unheard_of(self, term: Iri) -> bool:
        old, new = self._comparison.old, self._comparison.new
        if is_reserved(term) or old.describes(term) or old.kinds(term) or not new.describes(term):
            return False
        return term not in self._used_in_old_axioms

    @lazy
    def _used_in_old_axioms(self) -> set[Iri]:
        old = self._comparison.old
        if old.size >= _MOST_SEARCHED:
            return set()
        undescribed = {entity for entity in self._comparison.groups if not old.describes(entity)}
        uses = uses_of(undescribed, old.statements_naming(undescribed))
        return {term for term, statements in uses.items() if any(logical_axiom(each, old) for each in statements)}

    def _is_own(self, term: Iri) -> bool:
        """Editors declare what an ontology only borrows, but they give it no label."""
        for statement in self._comparison.new.about(term):
            if any(role == LABEL for role, _, _ in facts(statement)):
                return True
        return iri_value(term).startswith(self._own_starts) or id_space(term) in self._own_id_spaces

    @lazy
    def _own_starts(self) -> tuple[str, ...]:
        new = self._comparison.new
        headers = filter(new.describes, new.headers())
        return tuple(iri_value(header).rstrip("/#") + end for header in headers for end in "/#")

    @lazy
    def _own_id_spaces(self) -> set[str]:
        """The id space in which it declares most terms, and those in which it labels some."""
        new = self._comparison.new
        terms = {term for term, kind in new.facts(KIND) if kind not in _OFTEN_BORROWED and new.describes(term)}
        counts = Counter(map(id_space, terms))
        spaces = {space for space, count in counts.items() if count == max(counts.values())}
        return spaces.union(id_space(term) for term in terms if new.values(LABEL, term))

    def _links_to(self, term: Arg) -> list[_Link]:
        """Returns what the added axioms put right under a new term. Only they can name it."""
        if term not in self._links:
            links = []
            for statement in self._linking.get(term, ()):
                for narrow, wide in inclusions_in(logical_axiom(statement, self._comparison.new)):
                    for is_inverted in [whole.is_inverted for whole in _wholes_of(wide) if whole.arg == term]:
                        links += [_Link(member, statement) for member in _members_of(narrow, is_inverted)]
            self._links[term] = links
        return self._links[term]

    @lazy
    def _linking(self) -> dict[Arg, list[StatementText]]:
        found: dict[Arg, list[StatementText]] = defaultdict(list)
        for statement in self._comparison.added:
            predicate = predicate_of(statement)
            if predicate is None or predicate in _LINKING:
                for term in set(iris_in(statement)):
                    found[term].append(statement)
        return found


def inclusions_in(axiom: Arg | None) -> list[tuple[Arg, Arg]]:
    """Returns the pairs of which an axiom says that the first lies within the second."""
    if not isinstance(axiom, Construct):
        return []
    name, args = general_name(axiom), axiom.args
    if name in ("SubClassOf", "SubPropertyOf"):
        return [(args[0], args[1])]
    if name in ("EquivalentClasses", "EquivalentProperties"):
        return [(one, other) for one in args for other in args if one != other]
    if name == "InverseProperties":
        return [(Construct("ObjectInverseOf", (one,)), other) for one, other in (args, args[::-1])]
    if name == "DisjointUnion":
        return [(part, args[0]) for part in args[1:]]
    return []


def _members_of(arg: Arg, is_inverted: bool = False) -> Iterator[Member]:
    if not isinstance(arg, Construct):
        yield Member(arg, is_inverted)
    elif arg.name == "ObjectInverseOf":
        yield from _members_of(arg.args[0], not is_inverted)
    elif arg.name == "ObjectUnionOf":
        for part in arg.args:
            yield from _members_of(part)
    elif "Chain" not in arg.name:
        yield Member(arg)


def _wholes_of(arg: Arg) -> Iterator[Member]:
    """Yields the named terms that all of an expression lies in."""
    if not isinstance(arg, Construct):
        yield Member(arg)
    elif arg.name == "ObjectInverseOf":
        yield Member(arg.args[0], is_inverted=True)
    elif arg.name == "ObjectIntersectionOf":
        for part in arg.args:
            yield from _wholes_of(part)
