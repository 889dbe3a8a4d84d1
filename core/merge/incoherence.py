"""Finds the contradictions that arise only when both sides' edits are made."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import UndecidedError
from ..imports.resolver import Import
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.parts import bare
from ..reasoning.explanations import explain
from ..reasoning.owl import OwlClosure
from ..reasoning.reasoner import Reasoner
from ..reasoning.theory import Theory
from ..reasoning.verdicts import Verdict, emptiness, verdict_from
from .conflicts import Choice, ConflictKind, Finding, Take
from .three_way import Choices, Merge


class Coherence:
    def __init__(self, merge: Merge, imports: Sequence[Sequence[Import]], reasoner: Reasoner) -> None:
        """Takes the imports of ours and of theirs."""
        self._merge, self._imports, self._reasoner = merge, imports, reasoner
        self._structural = list(merge.conflicts)

    def _judged(self, statements: set[str], imports: Sequence[Import]) -> tuple[OwlClosure, Verdict]:
        closure = OwlClosure(Theory(statements, imports), self._reasoner)
        try:
            return closure, verdict_from(closure.logic, self._reasoner.classify(closure.logic))
        except UndecidedError as error:
            raise UndecidedError(f"the merge could not be checked: {error}") from None

    @lazy
    def _sides(self) -> list[Verdict]:
        sides = zip((self._merge.ours, self._merge.theirs), self._imports, strict=True)
        return [self._judged(side.ontology.statements(), imports)[1] for side, imports in sides]

    def examine(self, choices: Choices) -> None:
        """Lists a conflict for each contradiction that these choices lead to, until none is left.

        Each conflict is looked past as if ours were taken, unless it has a choice that may mend it.
        """
        merge, passed = self._merge, set[str]()
        merge.conflicts = list(self._structural)
        imports = self._merged_imports()
        while True:
            accepted = {each.id for each in merge.conflicts if each.kind is ConflictKind.INCOHERENT}
            trial = {id_: c for id_, c in choices.items() if id_ not in accepted or c != Choice(Take.BOTH)}
            closure, verdict = self._judged(merge.result(trial), imports)
            merge.gaps = list(verdict.gaps)
            faults = [fault for fault in verdict.faults if fault not in passed and self._is_new(fault)]
            if not faults:
                return
            # A class that only inherits the contradiction needs more axioms than the one that has it.
            fault = min(faults, key=lambda each: (len(closure.logic.modules.around([each])), each))
            if not merge.add_conflict(self._finding(closure, fault)):
                passed.add(fault)

    def _merged_imports(self) -> list[Import]:
        """Of two imports with one IRI, prefers one that was found, and then ours."""
        ours, theirs = self._imports
        by_preference = sorted([*theirs, *ours], key=lambda each: each.data is not None)
        return list({each.record.iri: each for each in by_preference}.values())

    def _is_new(self, fault: str) -> bool:
        return not any(side.has(fault) for side in self._sides)

    def _finding(self, closure: OwlClosure, fault: str) -> Finding:
        causes = tuple(cause.text for cause in explain(closure, emptiness(fault)))
        what = "the ontology is inconsistent" if fault == v.THING else "it is unsatisfiable"
        axioms = {axiom for axiom in map(bare, causes) if axiom in self._merge.both}
        return Finding(ConflictKind.INCOHERENT, fault, f"with both sides' edits {what}", axioms, causes)
