"""Spells OWL axioms as triples, following the mapping to RDF graphs."""

from __future__ import annotations

from itertools import count, pairwise

from ...model import vocabulary as v
from ...model.axioms import ATOMS, BOOLEANS, COMPLEMENT_OF, DECLARATIONS, FILLERS, ONE_OF, Arg, Construct
from ...model.collector import GraphCollector
from ...model.manchester import general_name
from ...model.statement import Pair, pair_text
from ...model.terms import literal

DECLARED_TYPES = {name: kind for kind, name in DECLARATIONS.items()}
_DIRECTED = {
    "SubClassOf": v.SUBCLASS_OF,
    "SubPropertyOf": v.SUBPROPERTY_OF,
    "PropertyDomain": v.DOMAIN,
    "PropertyRange": v.RANGE,
    "InverseProperties": v.INVERSE_OF,
    "DatatypeDefinition": v.EQUIVALENT_CLASS,
}
_EQUALITIES = {
    "EquivalentClasses": v.EQUIVALENT_CLASS,
    "EquivalentProperties": v.owl("equivalentProperty"),
    "SameIndividual": v.owl("sameAs"),
}
_INEQUALITIES = {
    "DisjointClasses": v.owl("AllDisjointClasses"),
    "DisjointProperties": v.owl("AllDisjointProperties"),
    "DifferentIndividuals": v.owl("AllDifferent"),
}
_CHARACTERISTICS = {f"{name}Property": kind for kind, name in v.CHARACTERISTICS.items()}
_LISTED = {name: predicate for predicate, name in BOOLEANS.items()} | {"OneOf": ONE_OF}
_FILLERS = {name: predicate for predicate, name in FILLERS.items()}
_COUNTS = {
    "MinCardinality": ("minCardinality", "minQualifiedCardinality"),
    "MaxCardinality": ("maxCardinality", "maxQualifiedCardinality"),
    "ExactCardinality": ("cardinality", "qualifiedCardinality"),
}
_ATOMS = {name: (kind, holder) for kind, (name, holder) in ATOMS.items()}


def _parts(arg: Arg) -> tuple[Arg, ...]:
    assert isinstance(arg, Construct)
    return arg.args


class Mapper:
    """Takes constructs that the grammar has accepted."""

    def __init__(self, graph: GraphCollector) -> None:
        self._graph = graph
        self._numbers = count()

    def fresh(self) -> str:
        # No document can spell a label with a space.
        return f"_: {next(self._numbers)}"

    def triple(self, subject: str, predicate: str, value: str, annotations: tuple[Pair, ...] = ()) -> None:
        if (
            subject[0] != "_"
            and value[0] != "_"
            and all(not p.annotations and str(p.value)[0] != "_" for p in annotations)
        ):
            self._graph.add_plain(subject, predicate, value, list(map(pair_text, annotations)))
            return
        self._graph.add(subject, predicate, value)
        if annotations:
            reification = self._node((v.TYPE, v.AXIOM), (v.SOURCE, subject), (v.PROPERTY, predicate), (v.TARGET, value))
            self.annotate(reification, annotations)

    def annotate(self, subject: str, annotations: tuple[Pair, ...]) -> None:
        for predicate, value, nested in annotations:
            self.triple(subject, predicate, str(value), nested)

    def axiom(self, axiom: Construct) -> None:
        name, args, notes, term = general_name(axiom), axiom.args, axiom.annotations, self._term
        if name in ("AnnotationAssertion", "PropertyAssertion"):
            inverse = isinstance(args[0], Construct)
            subject, value = args[:0:-1] if inverse else args[1:]
            self.triple(term(subject), term(_parts(args[0])[0] if inverse else args[0]), term(value), notes)
        elif name == "Declaration":
            assert isinstance(args[0], Construct)
            self.triple(term(args[0].args[0]), v.TYPE, DECLARED_TYPES[args[0].name], notes)
        elif isinstance(args[0], Construct) and args[0].name == "ObjectPropertyChain":
            self.triple(term(args[1]), v.PROPERTY_CHAIN, self._list(args[0].args), notes)
        elif name in _DIRECTED:
            self.triple(term(args[0]), _DIRECTED[name], term(args[1]), notes)
        elif name in _EQUALITIES:
            # Named operands first, so that the triples do not depend on the order that they were written in.
            for first, second in pairwise(sorted(args, key=lambda arg: (not isinstance(arg, str), repr(arg)))):
                self.triple(term(first), _EQUALITIES[name], term(second), notes)
        elif name in _INEQUALITIES and len(args) == 2:
            self.triple(term(args[0]), v.PAIRWISE[_INEQUALITIES[name]], term(args[1]), notes)
        elif name in _CHARACTERISTICS:
            self.triple(term(args[0]), v.TYPE, _CHARACTERISTICS[name], notes)
        elif name == "ClassAssertion":
            self.triple(term(args[1]), v.TYPE, term(args[0]), notes)
        elif name == "DisjointUnion":
            self.triple(term(args[0]), v.owl("disjointUnionOf"), self._list(args[1:]), notes)
        elif name == "HasKey":
            self.triple(term(args[0]), v.owl("hasKey"), self._list(_parts(args[1]) + _parts(args[2])), notes)
        else:
            self.annotate(self._structure(name, axiom), notes)

    def _structure(self, name: str, axiom: Construct) -> str:
        args, term = axiom.args, self._term
        if name in _INEQUALITIES:
            return self._node((v.TYPE, _INEQUALITIES[name]), (v.MEMBERS, self._list(args)))
        if name == "DLSafeRule":
            body, head = (self._list(_parts(part)) for part in args)
            return self._node((v.TYPE, v.RULE), (v.swrl("body"), body), (v.swrl("head"), head))
        target = "targetValue" if "Data" in axiom.name else "targetIndividual"
        parts = zip(map(v.owl, ("assertionProperty", "sourceIndividual", target)), map(term, args), strict=True)
        return self._node((v.TYPE, v.NEGATIVE_ASSERTION), *parts)

    def _node(self, *pairs: tuple[str, str]) -> str:
        node = self.fresh()
        for predicate, value in pairs:
            self._graph.add(node, predicate, value)
        return node

    def _list(self, items: tuple[Arg, ...]) -> str:
        rest = v.NIL
        for item in reversed(items):
            rest = self._node((v.FIRST, self._term(item)), (v.REST, rest))
        return rest

    def _term(self, arg: Arg) -> str:
        if not isinstance(arg, Construct):
            return str(arg)
        name, args, is_data = general_name(arg), arg.args, arg.name.startswith("Data")
        kind = (v.TYPE, v.DATATYPE if is_data else v.CLASS)
        if arg.name in _ATOMS:
            return self._atom(arg)
        if name == "Variable":
            self.triple(str(args[0]), v.TYPE, v.VARIABLE)
            return str(args[0])
        if name == "InverseOf":
            return self._node((v.INVERSE_OF, self._term(args[0])))
        if name in _LISTED:
            return self._node(kind, (_LISTED[name], self._list(args)))
        if name == "ComplementOf":
            return self._node(kind, (v.owl("datatypeComplementOf") if is_data else COMPLEMENT_OF, self._term(args[0])))
        if name == "DatatypeRestriction":
            facets = tuple(self._node((str(facet), str(n))) for facet, n in zip(args[1::2], args[2::2], strict=True))
            return self._node(
                kind, (v.owl("onDatatype"), self._term(args[0])), (v.owl("withRestrictions"), self._list(facets))
            )
        return self._node((v.TYPE, v.RESTRICTION), *self._restriction(name, args, is_data))

    def _restriction(self, name: str, args: tuple[Arg, ...], is_data: bool) -> list[tuple[str, str]]:
        term = self._term
        if name == "HasSelf":
            return [(v.ON_PROPERTY, term(args[0])), (v.owl("hasSelf"), v.TRUE)]
        if name in _FILLERS:
            on = (v.ON_PROPERTY, term(args[0])) if len(args) == 2 else (v.owl("onProperties"), self._list(args[:-1]))
            return [on, (_FILLERS[name], term(args[-1]))]
        fillers = [(v.owl("onDataRange" if is_data else "onClass"), term(filler)) for filler in args[2:]]
        number = literal(str(args[0]), "", v.NON_NEGATIVE_INTEGER)
        return [(v.ON_PROPERTY, term(args[1])), (v.owl(_COUNTS[name][len(fillers)]), number), *fillers]

    def _atom(self, atom: Construct) -> str:
        kind, holder = _ATOMS[atom.name]
        head, args = ([(holder, self._term(atom.args[0]))], atom.args[1:]) if holder else ([], atom.args)
        if atom.name == "BuiltInAtom":
            return self._node((v.TYPE, kind), *head, (v.swrl("arguments"), self._list(args)))
        return self._node(
            (v.TYPE, kind), *head, *((v.swrl(f"argument{n}"), self._term(a)) for n, a in enumerate(args, 1))
        )
