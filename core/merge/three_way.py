"""Merges two states of an ontology from their common base."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from ..errors import LockedError, OntotrailError
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in, predicate_of
from ..model.facts import Kind, subjects
from ..model.names import Names
from ..model.ontology import StatementSet, by_subject
from ..model.statement import statement_id
from ..model.terms import iri
from ..progress import Progress, silent
from ..review.renames import Answers
from ..syntax.abbreviator import Abbreviator
from ..syntax.obo import terms as obo
from ..syntax.rdf.reader import iri_fault
from ..syntax.read import read
from .annotations import merged_forms
from .conflicts import Choice, Conflict, ConflictKind, Finding, Take
from .detection import Detector
from .rename_propagation import carried
from .renumber import next_free, renamed
from .sides import FormIndex, Forms, Side

Choices = Mapping[str, Choice]
# Editors write these into the header at every save.
_STAMPS = obo.oio.terms("date savedBy saved-by auto-generated-by") | {v.dcterms("modified")}


class Merge:
    def __init__(
        self,
        base: StatementSet,
        ours: StatementSet,
        theirs: StatementSet,
        answers: Answers | None = None,
        progress: Progress = silent,
    ) -> None:
        progress("Finding renames", None)
        base, ours, theirs, self.carried, disputed = carried(base, ours, theirs, answers or {})
        progress("Merging", None)
        self.base, self._base_forms = base, FormIndex(base)
        self.ours, self.theirs = (Side(base, self._base_forms, side) for side in (ours, theirs))
        self.names = Names(ours, theirs, base)
        self.their_names = Names(theirs, ours, base)
        self.prefixes = Abbreviator({**theirs.prefixes, **ours.prefixes}).prefixes
        detector = Detector(base, self.ours, self.theirs, self.names)
        findings = []
        # Each touched axiom with both sides' edits made.
        self.both: dict[str, Forms] = {}
        for axiom in sorted(self.ours.touched | self.theirs.touched):
            forms = self._base_forms[axiom], self.ours.forms[axiom], self.theirs.forms[axiom]
            self.both[axiom], clashes = merged_forms(*forms)
            if clashes:
                how = "annotated in two ways" if all(forms[1:]) else "annotated on one side and changed on the other"
                findings.append(detector.both_changed(axiom, how))
        self.both |= {axiom: self._base_forms[axiom] for axiom in detector.needed_declarations()}
        findings += [*detector.replaced_twice(), *detector.two_values(), *detector.disputed_renames(disputed)]
        findings += [*detector.id_clashes(), *detector.removed_but_used(disputed)]
        findings += detector.cycles(StatementSet(self._statements(self.both), imported=ours.imported))
        self.conflicts = self._conflicts(findings)
        self.examiner: Callable[[Choices], None] | None = None
        # What the reasoner had to do without.
        self.gaps: list[str] = []

    def _with_partners(self, axioms: set[str]) -> frozenset[str]:
        """Taking a side must not leave half of a replacement."""
        found = set(axioms)
        unvisited = list(axioms)
        while unvisited:
            axiom = unvisited.pop()
            for side in (self.ours, self.theirs):
                partner = side.partners.get(axiom)
                if partner and partner not in found:
                    found.add(partner)
                    unvisited.append(partner)
        return frozenset(found)

    def _conflicts(self, findings: list[Finding]) -> list[Conflict]:
        conflicts = []
        covering: dict[str, list[frozenset[str]]] = defaultdict(list)
        for kind, entity, summary, found, _ in sorted(
            findings, key=lambda each: (list(ConflictKind).index(each.kind), -len(each.axioms), each.entity)
        ):
            axioms = self._with_partners(found)
            if kind is not ConflictKind.ID_CLASH and any(axioms <= wider for wider in covering[min(axioms)]):
                continue
            for axiom in axioms:
                covering[axiom].append(axioms)
            if self.base.kind(entity) is Kind.ONTOLOGY and all(predicate_of(axiom) in _STAMPS for axiom in axioms):
                self.both |= {axiom: self.ours.forms[axiom] for axiom in axioms}
                continue
            conflicts.append(self._conflict(Finding(kind, entity, summary, found)))
        return conflicts

    def _conflict(self, finding: Finding) -> Conflict:
        kind, entity, summary, found, causes = finding
        axioms = self._with_partners(found)
        stakes = [" ".join(sorted(self.statements_of(axioms, take))) for take in (Take.OURS, Take.THEIRS)]
        return Conflict(statement_id("\n".join([kind, entity, *stakes]))[:10], kind, entity, summary, axioms, causes)

    def add_conflict(self, finding: Finding) -> bool:
        """False if it is listed already."""
        conflict = self._conflict(finding)
        is_new = all(each.id != conflict.id for each in self.conflicts)
        if is_new:
            self.conflicts.append(conflict)
        return is_new

    def hold(self, held: Mapping[str, set[str]]) -> None:
        """Takes each locked entity with the statements that it is held at. A change to one is a conflict."""
        changed = (
            by_subject(axiom for axiom, forms in self.both.items() if forms != self.ours.forms[axiom]) if held else {}
        )
        for entity in sorted(held.keys() & changed.keys()):
            axioms = set(changed[entity])
            own = set(self.ours.ontology.about(entity))
            if own - self.statements_of(axioms, Take.OURS) | self.statements_of(axioms, Take.BOTH) != held[entity]:
                conflict = self._conflict(
                    Finding(ConflictKind.LOCKED, entity, "it is locked, and theirs changes it", axioms)
                )
                self.conflicts = [conflict, *(each for each in self.conflicts if not each.axioms <= conflict.axioms)]

    def reconsider(self, choices: Choices) -> None:
        """Brings up to date the conflicts that depend on the choices."""
        if self.examiner:
            self.examiner(choices)

    def _forms(self, axiom: str, take: Take) -> Forms:
        if take is Take.EDIT:
            return frozenset()
        if take.renumbers:
            return self.ours.forms[axiom] | self.theirs.forms[axiom] if self._is_new(axiom) else self.both[axiom]
        sources = {Take.OURS: self.ours.forms, Take.THEIRS: self.theirs.forms, Take.BASE: self._base_forms}
        return sources[take][axiom] if take in sources else self.both[axiom]

    def _is_new(self, axiom: str) -> bool:
        return not self._base_forms[axiom]

    def statements_of(self, axioms: Iterable[str], take: Take) -> set[str]:
        statements: set[str] = set()
        for axiom in axioms:
            statements |= self._forms(axiom, take)
        return statements

    def _statements(self, forms: Mapping[str, Forms]) -> set[str]:
        kept = self.ours.ontology.statements() - self.statements_of(forms, Take.OURS)
        return kept.union(*forms.values())

    @lazy
    def _terms(self) -> set[str]:
        ontologies = self.base, self.ours.ontology, self.theirs.ontology
        texts = set[str]().union(*(each.statements() for each in ontologies), self.ours.ontology.imported)
        terms: set[str] = set()
        for text in texts:
            terms.update(iris_in(text))
        return terms

    @lazy
    def free_iris(self) -> dict[str, str]:
        """For each clashing id, another that no side uses."""
        found: dict[str, str] = {}
        for conflict in self.conflicts:
            if conflict.kind is ConflictKind.ID_CLASH:
                found[conflict.entity] = next_free(conflict.entity, lambda t: t in self._terms or t in found.values())
        return found

    def new_iri(self, conflict: Conflict, choice: Choice) -> str:
        if conflict.kind is not ConflictKind.ID_CLASH:
            raise OntotrailError(f"only an id-clash can be renumbered, and #{conflict.id} is {conflict.kind}")
        if not choice.text:
            return self.free_iris[conflict.entity]
        if iri_fault(choice.text):
            raise OntotrailError(f"{choice.text!r} is not an absolute IRI")
        if iri(choice.text) in self._terms:
            raise OntotrailError(f"{choice.text} is in use already")
        return iri(choice.text)

    def edited(self, choice: Choice) -> set[str]:
        # On the text's first line, so that errors name the lines that the user sees.
        prologue = "".join(f"@prefix {name}: {iri(value)} . " for name, value in self.prefixes.items())
        return read(f"{prologue}{choice.text}".encode(), "the edit").statements if choice.text.strip() else set()

    def unsettled(self, choices: Choices) -> list[Conflict]:
        return [conflict for conflict in self.conflicts if conflict.id not in choices]

    def result(self, choices: Choices | None = None, otherwise: Take = Take.OURS) -> set[str]:
        """The merged statements. `otherwise` is taken for the conflicts that have no choice."""
        chosen = [(conflict, (choices or {}).get(conflict.id, Choice(otherwise))) for conflict in self.conflicts]
        forms = dict(self.both)
        votes: dict[str, list[Forms]] = defaultdict(list)
        for conflict, choice in chosen:
            if conflict.kind is ConflictKind.LOCKED and choice.take is not Take.OURS and conflict.id in (choices or {}):
                raise LockedError(f"{self.names(conflict.entity)} is locked; take ours, or unlock it first")
            for axiom in conflict.axioms:
                votes[axiom].append(self._forms(axiom, choice.take))
        for axiom, cast in votes.items():
            # An edit that lies in several conflicts is made only if all their choices keep it.
            forms[axiom] = self._base_forms[axiom] if self._base_forms[axiom] in cast else min(cast, key=len)
        statements = self._renumbered(self._statements(forms), chosen)
        return statements.union(*(self.edited(choice) for _, choice in chosen if choice.take is Take.EDIT))

    def _renumbered(self, statements: set[str], chosen: list[tuple[Conflict, Choice]]) -> set[str]:
        renumbering = [
            (each, choice.take, self.new_iri(each, choice)) for each, choice in chosen if choice.take.renumbers
        ]
        if len({new for _, _, new in renumbering}) < len(renumbering):
            raise OntotrailError("two entities cannot be renumbered to the same IRI")
        axioms: set[str] = set()
        for conflict, _, _ in renumbering:
            axioms |= conflict.axioms
        sides = []
        for take, moving in ((Take.OURS, Take.RENUMBER_OURS), (Take.THEIRS, Take.RENUMBER_THEIRS)):
            renames = {conflict.entity: new for conflict, chosen_take, new in renumbering if chosen_take is moving}
            own = self.statements_of(axioms, take) & statements - self.base.statements()
            sides.append((own, {renamed(text, renames) for text in own}))
        return statements.difference(*(old for old, _ in sides)).union(*(new for _, new in sides))

    def settled_by_itself(self) -> dict[str, set[str]]:
        """By entity, the axioms outside any conflict, for the entities that theirs changes."""
        disputed: set[str] = set()
        for conflict in self.conflicts:
            disputed |= conflict.axioms
        grouped = defaultdict(set)
        for axiom in self.both.keys() - disputed:
            if not obo.is_bookkeeping(axiom):
                grouped[subjects(axiom)[0]].add(axiom)
        return {entity: axioms for entity, axioms in grouped.items() if self._differs_from_ours(axioms)}

    def _differs_from_ours(self, axioms: Iterable[str]) -> bool:
        return any(self.both[axiom] != self.ours.forms[axiom] for axiom in axioms)
