"""What the two sides of a merge did to the base, axiom by axiom.

An *axiom* here is a statement without its annotations, and its *forms* are the statements that an ontology has for it.
"""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping

from ..blocks.ontology import ontology_of
from ..diff.pairs import pair_up
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model.accessors import iris_in
from ..model.facts import subjects
from ..model.names import Names
from ..model.ontology import Ontology, StatementSet, by_subject
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.types import Iri, StatementText
from ..syntax.obo.terms import is_bookkeeping
from .conflicts import ConflictKind, Finding, SideRename, Take
from .renumber import merged_away_by, referred_to_by_id, renamed

Forms = frozenset[StatementText]


class FormIndex:
    """Looks up the forms of an axiom in one ontology."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._entities: dict[Iri, dict[StatementText, set[StatementText]]] = {}

    def __getitem__(self, axiom: StatementText) -> Forms:
        entity = subjects(axiom)[0]
        if entity not in self._entities:
            found = self._entities[entity] = defaultdict(set)
            for text in self._ontology.about(entity):
                found[bare(text)].add(text)
        return frozenset(self._entities[entity].get(axiom, ()))

    def present(self, axioms: Iterable[StatementText]) -> list[StatementText]:
        """Returns those of the axioms that the ontology has in some form."""
        return [axiom for axiom in axioms if self[axiom]]

    def of_all(self, axioms: Iterable[StatementText]) -> set[StatementText]:
        statements: set[StatementText] = set()
        for axiom in axioms:
            statements |= self[axiom]
        return statements


class Side:
    """Ours or theirs, and the axioms in which it differs from the base."""

    def __init__(self, name: Take, base: StatementSet, ontology: StatementSet) -> None:
        self.name = name
        self.base = base
        self.ontology = ontology
        self.forms = FormIndex(ontology)
        self.base_forms = FormIndex(base)
        # This way round, the side uses the base's grouping by subject and spares its own.
        backwards = Comparison(ontology, base)
        self.added_statements = backwards.removed
        self.removed_statements = backwards.added
        self._rename_of: Callable[[Iri], SideRename | None] | None = None

    def knowing_renames(self, rename_of: Callable[[Iri], SideRename | None]) -> Side:
        """Returns a copy that pairs a removed axiom first with what this side's likely renames make of it."""
        side = copy.copy(self)
        side._rename_of = rename_of
        return side

    @lazy
    def diminished(self) -> Collection[Iri]:
        """The entities that lost a statement."""
        return by_subject(self.removed_statements).keys()

    @lazy
    def _enlarged(self) -> Collection[Iri]:
        """The entities that gained a statement, or on which this side's imports differ from the base's."""
        borrowed = set(self.ontology.imported).symmetric_difference(self.base.imported)
        return by_subject([*self.added_statements, *borrowed]).keys()

    def leaves_alone(self, entity: Iri) -> bool:
        """Tells whether just the same is known of an entity here as in the base.

        It needs no look-up, which in a large file is slow for a term that every block uses.
        """
        return entity not in self.diminished and entity not in self._enlarged

    @lazy
    def touched(self) -> set[StatementText]:
        """The axioms that were added, removed or annotated otherwise."""
        return {bare(text) for text in (*self.added_statements, *self.removed_statements)}

    @lazy
    def added(self) -> set[StatementText]:
        return {axiom for axiom in self.touched if not self.base_forms[axiom] and not is_bookkeeping(axiom)}

    @lazy
    def removed(self) -> set[StatementText]:
        return {axiom for axiom in self.touched if not self.forms[axiom] and not is_bookkeeping(axiom)}

    @lazy
    def replacements(self) -> dict[StatementText, StatementText]:
        """For a removed axiom, the added one that took its place."""
        added = by_subject(self.added)
        replacements = {}
        for entity, removed in sorted(by_subject(self.removed).items()):
            if entity in added:
                replacements.update(self._paired(set(removed), set(added[entity])))
        return replacements

    def _paired(self, removed: set[StatementText], added: set[StatementText]) -> dict[StatementText, StatementText]:
        pairs = {}
        if len(removed) > 1 or len(added) > 1:
            for axiom in sorted(removed):
                image = self.after_renames(axiom)
                if image in added:
                    pairs[axiom] = image
                    added.remove(image)
        unexplained = [axiom for axiom in removed - pairs.keys() if not _is_widened(axiom, added)]
        for old, new in pair_up(sorted(unexplained), sorted(added)):
            if old and new:
                pairs[old] = new
        return pairs

    def after_renames(self, axiom: StatementText) -> StatementText:
        """Returns what this side's likely renames make of an axiom of the base."""
        if self._rename_of is None:
            return axiom
        renames = {}
        for term in iris_in(axiom):
            if (rename := self._rename_of(term)) and self.base.describes(term):
                renames[term] = rename.new
        return renamed(axiom, renames)

    @lazy
    def partners(self) -> dict[StatementText, StatementText]:
        """The replacements in both directions."""
        return self.replacements | {new: old for old, new in self.replacements.items()}

    @lazy
    def mentioning(self) -> dict[Iri, set[StatementText]]:
        """For an IRI, the touched axioms that name it, in themselves or in their annotations on this side."""
        found = defaultdict(set)
        for axiom in self.touched:
            terms = referred_to_by_id(axiom).union(iris_in(axiom))
            terms |= merged_away_by(axiom, self.ontology.prefixes)
            for annotated in self.forms[axiom] - {axiom}:
                terms.update(iris_in(annotated))
            for term in terms:
                found[term].add(axiom)
        return dict(found)


def _is_widened(axiom: StatementText, added: Iterable[StatementText]) -> bool:
    """An axiom between two entities that lives on in a group was not replaced by one between two others."""
    members = set(subjects(axiom))
    return len(members) == 2 and any(members < set(subjects(each)) for each in added)


class Edits:
    """Both sides' edits, with the renames that are carried over made in all three states. Detectors work on this."""

    def __init__(
        self, ours: Side, theirs: Side, disputed: Collection[Iri], is_merged_by_lines: Callable[[StatementText], bool]
    ) -> None:
        self.base = ours.base
        self.base_forms = ours.base_forms
        self.ours = ours
        self.theirs = theirs
        # Each side with its opposite.
        self.pairs = ((ours, theirs), (theirs, ours))
        # The entities that one side renamed and the other gave up. They have a conflict already.
        self.disputed = disputed
        # Tells whether a line merge of the documents holds an axiom.
        self.is_merged_by_lines = is_merged_by_lines
        # False for a folder, where each file has its own.
        self.has_one_header = True
        self.names = Names(ours.ontology, theirs.ontology, self.base)
        self.renderer = Renderer(self.names, ours.ontology.kinds)
        # The forms of each touched axiom with both sides' edits made. It is filled before the detectors run.
        self.both: dict[StatementText, Forms] = {}

    @lazy
    def merged(self) -> StatementSet:
        """The ontology with both sides' edits made, before any two edits of one statement are combined."""
        return ontology_of(self.ours_with(self.both), imported=self.ours.ontology.imported)

    def ours_with(self, forms: Mapping[StatementText, Forms]) -> set[StatementText]:
        """Returns our statements, with these forms in place of those that we have for the same axioms."""
        statements = self.ours.ontology.statements() - self.ours.forms.of_all(forms)
        statements.update(*forms.values())
        return statements

    def naming(self, *entities: Iri) -> set[StatementText]:
        """Returns the axioms that either side touched and that name one of the entities."""
        axioms: set[StatementText] = set()
        for side in (self.ours, self.theirs):
            for entity in entities:
                axioms.update(side.mentioning.get(entity, ()))
        return axioms

    def partners_of(self, axiom: StatementText) -> set[StatementText]:
        """Returns what an axiom replaces or is replaced by on either side."""
        partners = set()
        for side, other in self.pairs:
            if partner := side.partners.get(axiom):
                old, new = (axiom, partner) if axiom in side.removed else (partner, axiom)
                # What both sides put in the place of different axioms stays whatever becomes of either.
                if other.partners.get(new, old) == old or old in other.removed:
                    partners.add(partner)
        return partners

    def slot_of(self, axiom: StatementText) -> str:
        """Returns what the axiom's place in its entity is called, such as "label" or "SubClassOf"."""
        return self.renderer.line(axiom, subjects(axiom)[0]).slot

    def both_changed(self, axiom: StatementText, how: str, *others: StatementText) -> Finding:
        """Returns a finding whose summary is the axiom's slot and then `how`."""
        slot = self.slot_of(axiom)
        entity = self._surviving_subject(axiom)
        return Finding(ConflictKind.BOTH_CHANGED, entity, f"{slot} {how}", {axiom, *others}, slot=slot)

    def _surviving_subject(self, axiom: StatementText) -> Iri:
        for entity in subjects(axiom):
            if self.ours.ontology.describes(entity) or self.theirs.ontology.describes(entity):
                return entity
        return subjects(axiom)[0]
