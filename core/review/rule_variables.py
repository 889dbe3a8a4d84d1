"""Sees through the names of a rule's variables, which mean nothing."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias

from ..diff.logical import logical_axiom
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in
from ..model.axioms import Arg, Construct, is_variable
from ..model.ontology import Ontology
from ..model.terms import iri_value, is_iri
from ..model.types import Iri, StatementText
from . import impacts
from .changes import Change, ChangeKind

# Matching atoms may take time that grows steeply with their number.
_MOST_TRIES = 20_000

# The part of the rule that an atom is in, its name, and its arguments.
_Atom: TypeAlias = tuple[Any, ...]


class RuleVariables:
    def __init__(self, comparison: Comparison, raw: Comparison) -> None:
        """`comparison` has the renames made on its old side, and `raw` has not."""
        self._comparison = comparison
        self._raw = raw

    def regrade(self, changes: list[Change]) -> None:
        """Makes a change editorial if all that it does is to name variables."""
        if not self._are_rules_changed:
            return
        for change in changes:
            if self._is_of_variables(change):
                change.impact = impacts.VARIABLES
            elif change.kind is ChangeKind.AXIOM and self._keeps_its_rules(change):
                change.impact = impacts.VARIABLES
                change.summary = "variables of a rule renamed"

    @lazy
    def _are_rules_changed(self) -> bool:
        return any(v.swrl.iri in statement for statement in chain(self._raw.removed, self._raw.added))

    def _is_variable(self, term: Arg) -> bool:
        if not is_iri(term):
            return False
        return any(map(is_variable, self._raw.old.about(term) + self._raw.new.about(term)))

    def _is_of_variables(self, change: Change) -> bool:
        if change.rename is None:
            return self._is_variable(change.entity)
        renamed: set[Iri] = {change.rename.old}
        if change.rename.is_namespace:
            used = chain.from_iterable(map(iris_in, self._raw.removed))
            renamed = {term for term in used if iri_value(term).startswith(iri_value(change.rename.old))}
        return all(map(self._is_variable, renamed))

    def _keeps_its_rules(self, change: Change) -> bool:
        """Rules without names may have been paired wrongly, so each is looked for among all of the other side."""
        comparison = self._comparison
        for edit in change.edits:
            sides = (edit.old, comparison.old, self._added_rules), (edit.new, comparison.new, self._removed_rules)
            for statement, ontology, others in sides:
                if statement is None:
                    continue
                rules = _rules_in([statement], ontology)
                if not rules or not any(_Matching(self._variables).finds(rules[0], other) for other in others):
                    return False
        return True

    @lazy
    def _removed_rules(self) -> list[list[_Atom]]:
        return _rules_in(self._comparison.removed, self._comparison.old)

    @lazy
    def _added_rules(self) -> list[list[_Atom]]:
        return _rules_in(self._comparison.added, self._comparison.new)

    @lazy
    def _variables(self) -> set[Arg]:
        """The variables of the rules that changed."""
        arguments = set(chain.from_iterable(chain.from_iterable(self._removed_rules + self._added_rules)))
        return set(filter(self._is_variable, arguments))


def _rules_in(statements: Iterable[StatementText], ontology: Ontology) -> list[list[_Atom]]:
    rules = []
    for statement in statements:
        axiom = logical_axiom(statement, ontology) if v.swrl.iri in statement else None
        if isinstance(axiom, Construct) and axiom.name == "DLSafeRule":
            atoms: list[_Atom] = []
            for part in axiom.args:
                assert isinstance(part, Construct)
                atoms += [(part.name, atom.name, *atom.args) for atom in part.args if isinstance(atom, Construct)]
            rules.append(atoms)
    return rules


class _Matching:
    """Looks for a one-to-one renaming of variables that turns one rule into another."""

    def __init__(self, variables: set[Arg]) -> None:
        self._variables = variables
        self._tries = 0

    def finds(self, atoms: list[_Atom], others: list[_Atom], renaming: dict[Arg, Arg] | None = None) -> bool:
        if len(atoms) != len(others) or not atoms:
            return len(atoms) == len(others)
        for position, other in enumerate(others):
            self._tries += 1
            extended = self._extended(renaming or {}, atoms[0], other) if self._tries < _MOST_TRIES else None
            if extended is not None and self.finds(atoms[1:], others[:position] + others[position + 1 :], extended):
                return True
        return False

    def _extended(self, renaming: dict[Arg, Arg], atom: _Atom, other: _Atom) -> dict[Arg, Arg] | None:
        if len(atom) != len(other):
            return None
        extended = dict(renaming)
        for argument, counterpart in zip(atom, other, strict=True):
            if argument in self._variables and counterpart in self._variables:
                if extended.setdefault(argument, counterpart) != counterpart:
                    return None
            elif argument != counterpart:
                return None
        return extended if len(set(extended.values())) == len(extended) else None
