"""The axioms that can bear on some terms: the syntactic ⊥-module of Cuenca Grau and others.

An axiom is *local*, and is left out, if it says nothing once every other class and property is taken to be empty.
"""

from collections import defaultdict, deque
from collections.abc import Container, Iterable, Mapping, Sequence

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.terms import is_iri
from ..model.types import Iri, StatementText
from ..syntax.owl.grammar import entities

_NEVER_EMPTY = v.owl.terms("Thing topObjectProperty topDataProperty")
_EMPTY_IF_ANY_PART = {"ObjectIntersectionOf", "ObjectSomeValuesFrom", "ObjectPropertyChain"}
_EMPTY_IF_FIRST_PART = {"ObjectInverseOf", "ObjectHasValue", "ObjectHasSelf", "DataHasValue", "DataSomeValuesFrom"}
_ABOUT_FIRST_PART = {
    "SubClassOf",
    "SubObjectPropertyOf",
    "SubDataPropertyOf",
    "HasKey",
    "ObjectPropertyDomain",
    "ObjectPropertyRange",
    "DataPropertyDomain",
    "DataPropertyRange",
    "FunctionalDataProperty",
    *(f"{name}ObjectProperty" for name in v.CHARACTERISTICS.values() if name != "Reflexive"),
}


class Modules:
    """An index of each statement's axioms, from which modules are cut."""

    def __init__(self, axioms: Mapping[StatementText, Sequence[Construct]]) -> None:
        self._axioms = axioms
        self._mentioning: dict[Iri, list[StatementText]] = defaultdict(list)
        self._in_every_module: list[StatementText] = []
        for statement, own_axioms in axioms.items():
            if not self._is_local(statement, ()):
                self._in_every_module.append(statement)
            for term in terms_of(own_axioms):
                self._mentioning[term].append(statement)

    def around(self, terms: Iterable[Iri]) -> list[StatementText]:
        """Returns the statements that entail all that the whole does about these terms, the nearest first."""
        waiting = deque(terms)
        known = set(waiting)
        # A dict, for a set that keeps its order.
        module: dict[StatementText, None] = {}

        def take(candidates: Iterable[StatementText]) -> None:
            for statement in candidates:
                if statement in module or self._is_local(statement, known):
                    continue
                module[statement] = None
                for term in terms_of(self._axioms[statement]):
                    if term not in known:
                        known.add(term)
                        waiting.append(term)

        for start in ([], self._in_every_module):
            take(start)
            while waiting:
                take(self._mentioning.get(waiting.popleft(), ()))
        return list(module)

    def _is_local(self, statement: StatementText, terms: Container[Iri]) -> bool:
        return all(_says_nothing(axiom, terms) for axiom in self._axioms[statement])


def terms_of(axioms: Iterable[Construct]) -> list[Iri]:
    """Returns the IRIs that axioms use, in order and once each."""
    terms: dict[Iri, None] = {}
    for axiom in axioms:
        for term, _ in entities(axiom):
            if is_iri(term):
                terms[term] = None
    return list(terms)


def _says_nothing(axiom: Construct, terms: Container[Iri]) -> bool:
    if axiom.name in _ABOUT_FIRST_PART:
        return _is_empty(axiom.args[0], terms)
    if axiom.name.startswith(("Equivalent", "InverseObject", "DisjointUnion")):
        return _count_empty(axiom.args, terms) == len(axiom.args)
    if axiom.name.startswith("Disjoint"):
        return _count_empty(axiom.args, terms) >= len(axiom.args) - 1
    return False


def _is_empty(arg: Arg, terms: Container[Iri]) -> bool:
    """Tells whether an expression is sure to be empty, if all but `terms` are."""
    if not isinstance(arg, Construct):
        return isinstance(arg, str) and arg not in terms and arg not in _NEVER_EMPTY
    if arg.name in _EMPTY_IF_ANY_PART:
        return _count_empty(arg.args, terms) > 0
    if arg.name in _EMPTY_IF_FIRST_PART:
        return _is_empty(arg.args[0], terms)
    if arg.name.endswith(("MinCardinality", "ExactCardinality")):
        number, *parts = arg.args
        if arg.name.startswith("Data"):
            # A data range is never taken to be empty.
            parts = parts[:1]
        return number != 0 and _count_empty(parts, terms) > 0
    return arg.name == "ObjectUnionOf" and _count_empty(arg.args, terms) == len(arg.args)


def _count_empty(args: Iterable[Arg], terms: Container[Iri]) -> int:
    return sum(_is_empty(arg, terms) for arg in args)
