"""Grades an edit of a logical axiom, other than one that moves an entity."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from ..diff.pairs import Edit
from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.axioms import Arg, Construct, axiom_of
from ..model.manchester import general_name
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..model.statement import parse
from ..phrases import shortened
from . import impacts
from .changes import Change, ChangeKind, Direction, Impact
from .strictness import direction, only_adds

_CONSTRAINING = ("FunctionalProperty", "InverseFunctionalProperty", "AsymmetricProperty", "IrreflexiveProperty")
_CHARACTERISTICS = {f"{name}Property" for name in v.CHARACTERISTICS.values()}
_DISJOINT = ("DisjointClasses", "DisjointProperties")
_FACTS = ("ClassAssertion", "PropertyAssertion", "NegativePropertyAssertion", "SameIndividual", "DifferentIndividuals")
_SIDES = {"PropertyDomain": ChangeKind.DOMAIN, "PropertyRange": ChangeKind.RANGE}
# Above this, the members of a disjointness are not compared pair by pair.
_MOST_MEMBERS = 300


def verb_of(edit: Edit) -> str:
    return "changed" if edit.old and edit.new else "added" if edit.new else "removed"


class LogicalChanges:
    def __init__(self, comparison: Comparison, names: Names) -> None:
        self._comparison = comparison
        self._renderers = Renderer(names, comparison.old.kinds), Renderer(names, comparison.new.kinds)

    def change(self, entity: str, edit: Edit, old: Construct | None, new: Construct | None) -> Change:
        axiom = new or old
        assert axiom
        name, verb = general_name(axiom), verb_of(edit)
        slot, value, _ = self._renderers[edit.new is not None].line(edit.text, entity)
        value = shortened(one_line(value), 90)

        def made(kind: ChangeKind, what: str, impact: Impact, turn: Direction | None = None) -> Change:
            said = f"{turn} to" if turn and old and new else "changed to" if old and new else f"{verb}:"
            return Change(kind, entity, [edit], f"{what} {said} {value}", impact, turn)

        is_own = axiom.args[0] == entity and len(axiom.args) == 2
        turn = self._direction(old, new) if is_own else None
        if name in _SIDES:
            return made(
                _SIDES[name], _SIDES[name], impacts.RELAXED if turn is Direction.LOOSENED else impacts.CONSTRAINED, turn
            )
        if name == "SubClassOf" and is_own:
            is_open = turn is Direction.TIGHTENED and only_adds(axiom.args[1])
            impact = (
                impacts.RELAXED if turn is Direction.LOOSENED else impacts.ONLY_ADDS if is_open else impacts.CONSTRAINED
            )
            impact = impacts.INFERENCES_LOST if turn is None and only_adds(axiom.args[1]) else impact
            return made(ChangeKind.RESTRICTION, "restriction", impact, turn)
        if name in ("EquivalentClasses", "DatatypeDefinition") and is_own and isinstance(axiom.args[1], Construct):
            impact = (
                impacts.REDEFINED if old else impacts.ONLY_ADDS if only_adds(axiom.args[1]) else impacts.CONSTRAINED
            )
            return made(ChangeKind.RESTRICTION, "logical definition", impact, turn)
        if name in _CHARACTERISTICS:
            impact = impacts.RELAXED if not new else impacts.CONSTRAINED if name in _CONSTRAINING else impacts.ONLY_ADDS
            return made(ChangeKind.CHARACTERISTICS, "characteristic", impact)
        if name in _DISJOINT:
            return made(ChangeKind.DISJOINTNESS, "disjointness", self._of_disjointness(old, new))
        if name in _FACTS:
            return made(ChangeKind.INDIVIDUAL, {"Types": "type", "Facts": "fact"}.get(slot, slot), impacts.FACT)
        adding = impacts.CONSTRAINED if name in ("HasKey", "DisjointUnion") else impacts.ONLY_ADDS
        return made(
            ChangeKind.AXIOM,
            slot.lower() if slot in ("Axiom", "Rule") else slot,
            impacts.INFERENCES_LOST if old else adding,
        )

    def _direction(self, old: Construct | None, new: Construct | None) -> Direction | None:
        return direction(old and old.args[-1], new and new.args[-1], self._comparison.new)

    @lazy
    def _disjoint_pairs(self) -> tuple[set[frozenset[Arg]], set[frozenset[Arg]]]:
        """Those that the diff removes, and those that it adds. One axiom often stands in for many."""
        comparison = self._comparison
        return _pairs_in(comparison.removed, comparison.old), _pairs_in(comparison.added, comparison.new)

    def _of_disjointness(self, old: Construct | None, new: Construct | None) -> Impact:
        removed, added = self._disjoint_pairs
        fresh = _pairs(new) - removed
        existed = self._comparison.old.describes
        if any(
            all(
                not isinstance(member, str) or existed(member) or not self._comparison.new.describes(member)
                for member in pair
            )
            for pair in fresh
        ):
            return impacts.CONSTRAINED
        return impacts.NEW if fresh else impacts.RELAXED if _pairs(old) - added else impacts.REWRITTEN


def _pairs(axiom: Construct | None) -> set[frozenset[Arg]]:
    if axiom is None or general_name(axiom) not in _DISJOINT:
        return set()
    return (
        set(map(frozenset, combinations(axiom.args, 2)))
        if len(axiom.args) <= _MOST_MEMBERS
        else {frozenset(axiom.args)}
    )


def _pairs_in(texts: Iterable[str], ontology: Ontology) -> set[frozenset[Arg]]:
    return {pair for text in texts if "isjoint" in text for pair in _pairs(axiom_of(parse(text), ontology.kinds))}
