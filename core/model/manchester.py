"""OWL axioms and expressions in Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from . import vocabulary as v
from .owl_constructs import Arg, Construct
from .statement import Anonymous
from .terms import is_iri
from .types import Term

_CONNECTIVES = {"IntersectionOf": "and", "UnionOf": "or"}
_QUANTIFIERS = {"SomeValuesFrom": "some", "AllValuesFrom": "only", "HasValue": "value"}
_COUNTS = {"MinCardinality": "min", "MaxCardinality": "max", "ExactCardinality": "exactly"}
_NEEDS_NO_BRACKETS = ("OneOf", "DatatypeRestriction", "InverseOf")
_SORT = re.compile("Object|Data(?!type)|Annotation(?=Property[DRO])")
_CHARACTERISTICS = {f"{name}Property": name for name in v.CHARACTERISTICS.values()}
# The section of a frame for an axiom of two, and the keyword for any number.
_SYMMETRIC = {
    "EquivalentClasses": ("EquivalentTo", "EquivalentClasses"),
    "DisjointClasses": ("DisjointWith", "DisjointClasses"),
    "EquivalentProperties": ("EquivalentTo", "EquivalentProperties"),
    "DisjointProperties": ("DisjointWith", "DisjointProperties"),
    "InverseProperties": ("InverseOf", "InverseOf"),
    "SameIndividual": ("SameAs", "SameIndividual"),
    "DifferentIndividuals": ("DifferentFrom", "DifferentIndividuals"),
}
_DIRECTED = {
    "SubClassOf": "SubClassOf",
    "SubPropertyOf": "SubPropertyOf",
    "PropertyDomain": "Domain",
    "PropertyRange": "Range",
    "DatatypeDefinition": "EquivalentTo",
    "DisjointUnion": "DisjointUnionOf",
}
_ATOM_WORDS = {"SameIndividualAtom": "SameAs", "DifferentIndividualsAtom": "DifferentFrom"}


class Section(NamedTuple):
    """An axiom as a line in an entity's frame, such as `SubClassOf: Food` under Pizza."""

    # None for an axiom that stands outside all frames.
    frame: Arg | None
    keyword: str
    text: str


def general_name(construct: Construct) -> str:
    """Returns a construct's name without saying whether it is for object, data or annotation properties."""
    return _SORT.sub("", construct.name)


def _as_construct(arg: Arg) -> Construct:
    assert isinstance(arg, Construct)
    return arg


class Manchester:
    """Writes expressions and frame sections. The callables decide how terms and keywords look."""

    def __init__(
        self,
        term: Callable[[Term | Anonymous], str],
        keyword: Callable[[str], str] = str,
        rule_argument: Callable[[Term | Anonymous], str] | None = None,
    ) -> None:
        self._term = term
        self._keyword = keyword
        self._rule_argument = rule_argument or term

    def expression(self, arg: Arg) -> str:
        if isinstance(arg, int):
            return str(arg)
        if not isinstance(arg, Construct):
            return self._term(arg)
        name = general_name(arg)
        args = arg.args
        word = self._keyword
        if name in _CONNECTIVES:
            return f" {word(_CONNECTIVES[name])} ".join(map(self._operand, args))
        if name in _QUANTIFIERS:
            return f"{self._list(args[:-1])} {word(_QUANTIFIERS[name])} {self._operand(args[-1])}"
        if name in _COUNTS:
            count, restricted, *qualifier = args
            words = [self.expression(restricted), word(_COUNTS[name]), str(count), *map(self._operand, qualifier)]
            return " ".join(words)
        if name == "ComplementOf":
            return f"{word('not')} {self._operand(args[0])}"
        if name == "OneOf":
            return f"{{{self._list(args)}}}"
        if name == "HasSelf":
            return f"{self.expression(args[0])} {word('Self')}"
        if name == "InverseOf":
            return f"{word('inverse')} ({self.expression(args[0])})"
        if name == "PropertyChain":
            return f" {word('o')} ".join(map(self.expression, args))
        if name == "DatatypeRestriction":
            return self._datatype_restriction(args)
        return self._list(args)

    def _datatype_restriction(self, args: tuple[Arg, ...]) -> str:
        """Takes the datatype, and then each facet followed by its value."""
        facets = []
        for facet, value in zip(args[1::2], args[2::2], strict=True):
            name = v.FACETS[facet] if is_iri(facet) and facet in v.FACETS else self.expression(facet)
            facets.append(f"{name} {self.expression(value)}")
        return f"{self.expression(args[0])}[{', '.join(facets)}]"

    def section(self, axiom: Construct, entity: Arg | None = None) -> Section:
        """Writes an axiom for the frame that it belongs in. One that fits two frames goes in that of `entity`."""
        name = general_name(axiom)
        args = axiom.args
        if name in _SYMMETRIC:
            return self._symmetric(name, args, entity)
        if name == "SubPropertyOf" and isinstance(args[0], Construct) and args[0].name == "ObjectPropertyChain":
            return Section(args[1], "SubPropertyChain", self.expression(args[0]))
        if name in _DIRECTED:
            return Section(args[0], _DIRECTED[name], self._list(args[1:]))
        if name in _CHARACTERISTICS:
            return Section(args[0], "Characteristics", self._keyword(_CHARACTERISTICS[name]))
        if name == "HasKey":
            keyed, object_keys, data_keys = args
            return Section(keyed, "HasKey", self._list(_as_construct(object_keys).args + _as_construct(data_keys).args))
        if name == "ClassAssertion":
            return Section(args[1], "Types", self.expression(args[0]))
        if name == "Declaration":
            declared = _as_construct(args[0])
            return Section(declared.args[0], "Declaration", self._keyword(declared.name))
        if name == "DLSafeRule":
            body, head = args
            return Section(None, "Rule", f"{self._atoms(body)} {self._keyword('->')} {self._atoms(head)}")
        return self._assertion(name, args)

    def _symmetric(self, name: str, args: tuple[Arg, ...], entity: Arg | None) -> Section:
        keyword_for_two, keyword_for_many = _SYMMETRIC[name]
        if len(args) != 2:
            return Section(None, keyword_for_many, self._list(args))
        frame, other = args
        if other == entity:
            frame, other = other, frame
        return Section(frame, keyword_for_two, self.expression(other))

    def _assertion(self, name: str, args: tuple[Arg, ...]) -> Section:
        predicate, subject, value = args
        text = f"{self.expression(predicate)} {self.expression(value)}"
        if name == "AnnotationAssertion":
            return Section(subject, "Annotations", text)
        if name.startswith("Negative"):
            text = f"{self._keyword('not')} {text}"
        return Section(subject, "Facts", text)

    def _atoms(self, group: Arg) -> str:
        return ", ".join(map(self._atom, _as_construct(group).args))

    def _atom(self, arg: Arg) -> str:
        name, args, _ = _as_construct(arg)
        if name in _ATOM_WORDS:
            head = self._keyword(_ATOM_WORDS[name])
        else:
            head = self._operand(args[0])
            args = args[1:]
        return f"{head}({', '.join(map(self._atom_argument, args))})"

    def _atom_argument(self, arg: Arg) -> str:
        if isinstance(arg, str | Anonymous):
            return self._rule_argument(arg)
        return self.expression(arg)

    def _list(self, args: Iterable[Arg]) -> str:
        return ", ".join(map(self.expression, args))

    def _operand(self, arg: Arg) -> str:
        text = self.expression(arg)
        if isinstance(arg, Construct) and not arg.name.endswith(_NEEDS_NO_BRACKETS):
            return f"({text})"
        return text
