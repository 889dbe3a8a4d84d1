"""Weighs the evidence that a side renamed an entity. A diff may guess, but a merge acts only on what is certain."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.facts import LABEL, LABEL_PREDICATES, Kind
from ..model.label_facts import label_text
from ..model.namespaces import namespace_of
from ..model.ontology import Ontology
from ..model.scans import all_iris_in, triples_with
from ..model.terms import is_literal, lexical
from ..model.types import Iri
from ..phrases import counted
from ..review.lifecycle import as_entity
from ..review.predicates import ALTERNATIVE_ID, REPLACEMENTS
from ..review.renames import Answers, Renaming, find_renames
from .conflicts import SideRename
from .identity import is_gone, is_retired, is_well_known, labels_of, lost_its_labels
from .look_alikes import Likeness, LookAlikes
from .rename_suspects import SuspectMatcher
from .sides import Side
from .space_moves import SpaceMoves

_SAME = v.owl.terms("sameAs equivalentClass equivalentProperty") | {v.skos("exactMatch")}
_NAMING_A_PREDECESSOR = frozenset({ALTERNATIVE_ID, v.dcterms("replaces")})
# After a "no" the next best look-alike is asked about, but not without end.
_MOST_ASKED = 3


class _Link(NamedTuple):
    """A statement that leads from an old entity to a new one."""

    new: Iri
    predicate: Iri


class SideRenames:
    """Tells for any IRI of the base what one side renamed it to, and whether that is certain."""

    def __init__(self, side: Side, answers: Answers) -> None:
        self._side = side
        self._base = side.base
        self._ontology = side.ontology
        self._answers = answers
        self._look_alikes = LookAlikes(side)
        self._known: dict[Iri, SideRename | None] = {}

    def __bool__(self) -> bool:
        """Tells whether the side can have renamed anything."""
        return bool(self._side.added_statements and (self._side.removed_statements or self._links))

    def of(self, old: Iri) -> SideRename | None:
        if old not in self._known:
            self._known[old] = self._best(old, self._candidates(old))
        return self._known[old]

    def likeliest(self, old: Iri) -> SideRename | None:
        """Falls back on a slight likeness, for where no other conflict would draw attention to the entity."""
        if rename := self.of(old):
            return rename
        return self._best(old, self._slight_candidates(old))

    def slight_renames(self, old: Iri) -> list[SideRename]:
        """Returns each rename that an entity may have had, on however little evidence."""
        return list(self._not_rejected(self._slight_candidates(old)))

    def certain_successors(self, old: Iri) -> set[Iri]:
        """Returns the IRIs to which strong evidence points. If there are several, none of them is certain."""
        if not self:
            return set()
        return {rename.new for rename in self._not_rejected(self._candidates(old)) if rename.is_certain}

    def slightly_like(self, new: Iri) -> set[Iri]:
        """Returns the deleted entities that a new one may have been, on however little evidence."""
        return self._alike_by_new.get(new, set())

    def possible_origins(self, new: Iri) -> set[Iri]:
        """Adds to the deleted look-alikes the obsolete terms that point to a new entity and gave it statements."""
        pointers = {old for old in self._predecessors.get(new, ()) if self._is_slightly_alike(old, new)}
        return self.slightly_like(new) | pointers

    def stated_renames_to(self, new: Iri) -> list[SideRename]:
        """Finds also the rename of an entity that lost no statement of its own, which `all` leaves out."""
        renames = filter(None, map(self.of, sorted(self._predecessors.get(new, ()))))
        return [rename for rename in renames if rename.new == new]

    def likeness(self, old: Iri, new: Iri) -> Likeness:
        if old in self._look_alikes.donors_of(new) or self._is_slightly_alike(old, new):
            return Likeness.SHARED_STATEMENTS
        if old in self._predecessors.get(new, ()):
            return Likeness.POINTER
        return Likeness.NONE

    def _is_slightly_alike(self, old: Iri, new: Iri) -> bool:
        return any(each.new == new for each in self._look_alikes.of(old, is_slight=True))

    @lazy
    def moves(self) -> SpaceMoves:
        return SpaceMoves(self._side, self._guesses)

    def all(self) -> list[SideRename]:
        """Returns the renames of the entities that the base describes."""
        removed, _ = self._comparison.group()
        return list(filter(None, map(self.of, sorted(removed))))

    def _best(self, old: Iri, candidates: Iterator[SideRename]) -> SideRename | None:
        if not self:
            return None
        found = []
        for rename in self._not_rejected(candidates):
            if self._answers.get((old, rename.new)):
                return rename._replace(evidence="confirmed by you", is_certain=True)
            found.append(rename)
        certain = [rename for rename in found if rename.is_certain]
        if len({rename.new for rename in certain}) > 1:
            # The evidence points two ways.
            return certain[0]._replace(is_certain=False)
        return next(iter(certain + found), None)

    def _not_rejected(self, renames: Iterator[SideRename]) -> Iterator[SideRename]:
        for rename in renames:
            answer = self._answers.get((rename.old, rename.new))
            if answer is None and (is_well_known(rename.old) or is_well_known(rename.new)):
                continue
            if answer is None:
                answer = self._answers.get((namespace_of(rename.old), namespace_of(rename.new)), True)
            if answer:
                yield rename

    def _candidates(self, old: Iri) -> Iterator[SideRename]:
        yield from self._confirmed(old)
        stated = list(self._stated(old))
        yield from stated
        yield from self._by_label(old)
        if any(self._not_rejected(iter(stated))):
            # What moved with its namespace is then only the stub that points to the successor.
            return
        yield from self.moves.renames_of(old)
        guess = self._guesses.cause(old)
        if guess is None:
            yield from self._alike(old, is_slight=False)
        elif not guess.is_namespace:
            # Of all the guesses, only that about a document's one header cannot be wrong.
            is_header = self._base.kind(old) is Kind.ONTOLOGY
            yield self._rename(old, guess.new, guess.evidence, is_certain=is_header)

    def _slight_candidates(self, old: Iri) -> Iterator[SideRename]:
        yield from self._alike(old, is_slight=True)
        for new, _ in self._links.get(old, ()):
            if not self._is_claimed(new, old):
                yield self._rename(old, new, "the file says that it takes its place", is_certain=False)

    def _alike(self, old: Iri, *, is_slight: bool) -> Iterator[SideRename]:
        if not is_gone(self._side, old):
            return
        count = 0
        for new, shared, total, takes_over_a_use in self._look_alikes.of(old, is_slight=is_slight):
            if (takes_over_a_use or is_slight) and not self._is_claimed(new, old):
                evidence = f"{shared:,} of {counted(total, 'statement')} in common"
                if not shared:
                    evidence = "the same name or number in another space"
                yield self._rename(old, new, evidence, is_certain=False)
                count += 1
            if count == _MOST_ASKED:
                return

    @lazy
    def _alike_by_new(self) -> dict[Iri, set[Iri]]:
        """For a new entity, the deleted ones that it is like and whose fate nothing else explains."""
        found = defaultdict(set)
        removed, _ = self._comparison.group()
        for old in removed:
            if self._guesses.cause(old) is None and not any(self.moves.renames_of(old)):
                for rename in self._not_rejected(self._alike(old, is_slight=True)):
                    found[rename.new].add(old)
        return found

    def _is_claimed(self, new: Iri, old: Iri) -> bool:
        """Tells whether a new entity is better explained as the rename of another old one."""
        for former in (self._guesses.backward(new), self.moves.before_move(new)):
            if former not in (new, old) and self._base.describes(former):
                return True
        donors = self._look_alikes.donors_of(new)
        return bool(donors) and old not in donors

    def _rename(self, old: Iri, new: Iri, evidence: str, *, is_certain: bool) -> SideRename:
        return SideRename(self._side.name, old, new, evidence, is_certain)

    def _is_new(self, entity: Iri) -> bool:
        return self._ontology.describes(entity) and not self._base.describes(entity)

    def _is_same_kind(self, old: Iri, new: Iri) -> bool:
        return self._base.kind(old) is self._ontology.kind(new)

    @lazy
    def _comparison(self) -> Comparison:
        return Comparison(self._base, self._ontology, (self._side.removed_statements, self._side.added_statements))

    @lazy
    def _guesses(self) -> Renaming:
        return find_renames(self._comparison, self._answers, SuspectMatcher)

    @lazy
    def _confirmations(self) -> dict[Iri, list[Iri]]:
        """The confirmed renames whose old IRI this side took out somewhere, and whose new one it put in."""
        confirmed = sorted(pair for pair, answer in self._answers.items() if answer)
        found = defaultdict(list)
        if confirmed:
            taken_out = all_iris_in(self._side.removed_statements)
            put_in = all_iris_in(self._side.added_statements)
            for old, new in confirmed:
                if old in taken_out and new in put_in and not self._base.describes(new):
                    found[old].append(new)
        return found

    def _confirmed(self, old: Iri) -> Iterator[SideRename]:
        for new in self._confirmations.get(old, ()):
            # An entity that lives on as it was has not been renamed here, whatever happened to it elsewhere.
            if not self._ontology.describes(old) or is_retired(self._side, old) or lost_its_labels(self._side, old):
                yield self._rename(old, new, "confirmed by you", is_certain=True)

    @lazy
    def _links(self) -> dict[Iri, list[_Link]]:
        """For an entity that the side gave up, the statements that lead to a new one."""
        links = defaultdict(list)
        linking = REPLACEMENTS | _SAME | _NAMING_A_PREDECESSOR
        for subject, predicate, value in sorted(triples_with(self._side.added_statements, linking)):
            other = as_entity(value)
            if other is None:
                continue
            directions = []
            if predicate not in _NAMING_A_PREDECESSOR:
                directions.append((subject, other))
            if predicate not in REPLACEMENTS:
                directions.append((other, subject))
            for stub, new in directions:
                old = stub
                if self._ontology.is_deprecated(stub):
                    old = self.moves.before_move(stub)
                if not self._is_new(new) or self.moves.before_move(new) != new:
                    continue
                if is_retired(self._side, old):
                    links[old].append(_Link(new, predicate))
        return links

    @lazy
    def _predecessors(self) -> dict[Iri, set[Iri]]:
        found = defaultdict(set)
        for old, links in self._links.items():
            for link in links:
                found[link.new].add(old)
        return found

    def _stated(self, old: Iri) -> Iterator[SideRename]:
        links = self._links.get(old, [])
        for new, predicate in links:
            # A split is no rename, and in a merger only the term that hands over its label or definition lives on.
            if any(link.new != new for link in links) or self._is_claimed(new, old):
                continue
            if len(self._predecessors[new]) > 1 and self._look_alikes.donors_of(new) != {old}:
                continue
            # A term that is kept as obsolete may have been replaced by something that means another thing.
            keeps_label = not labels_of(self._base, old).isdisjoint(labels_of(self._ontology, new))
            keeps_statements = any(each.new == new and each.shared > 1 for each in self._look_alikes.of(old))
            if keeps_statements and old not in self._look_alikes.donors_of(new):
                # It may as well have them from a deleted entity.
                keeps_statements = self.slightly_like(new) <= {old}
            is_certain = predicate not in REPLACEMENTS or keeps_label or keeps_statements
            if not self._is_same_kind(old, new):
                is_certain = False
            elif not is_certain and self.slightly_like(new) and not self._is_slightly_alike(old, new):
                # It is likelier to be a deleted entity under a new IRI.
                continue
            yield self._rename(old, new, "the file says that it takes its place", is_certain=is_certain)

    @lazy
    def _new_by_label(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        for entity, _, value in triples_with(self._side.added_statements, LABEL_PREDICATES):
            if is_literal(value) and self._is_new(entity):
                found[lexical(value).casefold()].add(entity)
        return found

    def _by_label(self, old: Iri) -> Iterator[SideRename]:
        if not self._new_by_label or self._side.leaves_alone(old) or not self._base.describes(old):
            return
        has_left = is_gone(self._side, old)
        if not has_left and (self._ontology.is_deprecated(old) or not lost_its_labels(self._side, old)):
            return
        for label in sorted(labels_of(self._base, old)):
            for new in sorted(self._new_by_label.get(label.text, ())):
                if label not in labels_of(self._ontology, new):
                    continue
                if not self._is_same_kind(old, new):
                    if has_left and self._side_labels[label.text] == {new}:
                        yield self._rename(old, new, "the same label, but another kind", is_certain=False)
                elif not has_left:
                    yield self._rename(old, new, "it has the label that the other had", is_certain=False)
                elif self._base_labels[label.text] == {old} and self._side_labels[label.text] == {new}:
                    yield self._rename(old, new, "a label that nothing else has", is_certain=True)
                elif self.moves.before_move(new) in (old, new):
                    yield self._rename(old, new, "the same label, which others have too", is_certain=False)

    @lazy
    def _base_labels(self) -> dict[str, set[Iri]]:
        return _by_label(self._base)

    @lazy
    def _side_labels(self) -> dict[str, set[Iri]]:
        return _by_label(self._ontology)


def _by_label(ontology: Ontology) -> dict[str, set[Iri]]:
    entities = defaultdict(set)
    for entity, value in ontology.facts(LABEL):
        entities[label_text(value).casefold()].add(entity)
    return entities
