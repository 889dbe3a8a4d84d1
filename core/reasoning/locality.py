"""The axioms that can bear on some terms: the syntactic ⊥-module of Cuenca Grau and others.

An axiom is left out if it says nothing once every other class and property is taken to be empty.
"""

from collections import defaultdict, deque
from collections.abc import Container, Iterable, Mapping, Sequence

from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..syntax.owl.grammar import entities

_FULL = v.owl.terms("Thing topObjectProperty topDataProperty")
_EMPTY_IF_ANY_PART = {"ObjectIntersectionOf", "ObjectSomeValuesFrom", "ObjectPropertyChain"}
_EMPTY_IF_FIRST_PART = {"ObjectInverseOf", "ObjectHasValue", "ObjectHasSelf", "DataHasValue", "DataSomeValuesFrom"}
_ABOUT_FIRST_PART = {"SubClassOf", "SubObjectPropertyOf", "SubDataPropertyOf", "HasKey", "FunctionalDataProperty"} | {
    *(f"{sort}Property{end}" for sort in ("Object", "Data") for end in ("Domain", "Range")),
    *(f"{name}ObjectProperty" for name in v.CHARACTERISTICS.values() if name != "Reflexive"),
}


def _is_empty(arg: Arg, terms: Container[str]) -> bool:
    if not isinstance(arg, Construct):
        return isinstance(arg, str) and arg not in terms and arg not in _FULL
    name, args = arg.name, arg.args
    if name in _EMPTY_IF_ANY_PART:
        return any(_is_empty(part, terms) for part in args)
    if name in _EMPTY_IF_FIRST_PART:
        return _is_empty(args[0], terms)
    if name.endswith(("MinCardinality", "ExactCardinality")):
        return args[0] != 0 and any(_is_empty(part, terms) for part in args[1 : 3 if name[0] == "O" else 2])
    return name == "ObjectUnionOf" and all(_is_empty(part, terms) for part in args)


def _says_nothing(axiom: Construct, terms: Container[str]) -> bool:
    name, args = axiom.name, axiom.args
    if name in _ABOUT_FIRST_PART:
        return _is_empty(args[0], terms)
    if name.startswith(("Equivalent", "InverseObject", "DisjointUnion")):
        return all(_is_empty(part, terms) for part in args)
    return name.startswith("Disjoint") and sum(not _is_empty(part, terms) for part in args) < 2


def terms_of(axioms: Iterable[Construct]) -> list[str]:
    return list(dict.fromkeys(term for axiom in axioms for term, _ in entities(axiom) if term[0] == "<"))


class Modules:
    def __init__(self, axioms: Mapping[str, Sequence[Construct]]) -> None:
        """Takes each statement's axioms."""
        self._axioms = axioms
        self._mentioning: dict[str, list[str]] = defaultdict(list)
        self._always = [text for text, found in axioms.items() if not all(_says_nothing(a, ()) for a in found)]
        for text, found in axioms.items():
            for term in terms_of(found):
                self._mentioning[term].append(text)

    def around(self, terms: Iterable[str]) -> list[str]:
        """The statements that entail all that the whole does about these terms, the nearest first."""
        waiting, module = deque(terms), dict[str, None]()
        known, always = set(waiting), self._always
        while waiting or always:
            candidates, always = (self._mentioning.get(waiting.popleft(), []), always) if waiting else (always, [])
            for text in candidates:
                if text not in module and not all(_says_nothing(axiom, known) for axiom in self._axioms[text]):
                    module[text] = None
                    new = [term for term in terms_of(self._axioms[text]) if term not in known]
                    known.update(new)
                    waiting += new
        return list(module)
