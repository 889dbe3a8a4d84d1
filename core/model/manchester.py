"""OWL axioms and expressions in Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from . import vocabulary as v
from .axioms import Arg, Construct
from .statement import Anonymous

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


def general_name(construct: Construct) -> str:
    """A construct's name without saying whether it is for object, data or annotation properties."""
    return _SORT.sub("", construct.name)


def _as_construct(arg: Arg) -> Construct:
    assert isinstance(arg, Construct)
    return arg


class Manchester:
    """Writes expressions and frame sections. The callables decide how terms and keywords look."""

    def __init__(
        self,
        term: Callable[[str | Anonymous], str],
        keyword: Callable[[str], str] = str,
        rule_argument: Callable[[str | Anonymous], str] | None = None,
    ) -> None:
        self._term = term
        self._keyword = keyword
        self._rule_argument = rule_argument or term

    def expression(self, arg: Arg) -> str:
        if isinstance(arg, int):
            return str(arg)
        if not isinstance(arg, Construct):
            return self._term(arg)
        name, args, word = general_name(arg), arg.args, self._keyword
        if name in _CONNECTIVES:
            return f" {word(_CONNECTIVES[name])} ".join(map(self._operand, args))
        if name in _QUANTIFIERS:
            return f"{self._list(args[:-1])} {word(_QUANTIFIERS[name])} {self._operand(args[-1])}"
        if name in _COUNTS:
            return " ".join(
                [self.expression(args[1]), word(_COUNTS[name]), str(args[0]), *map(self._operand, args[2:])]
            )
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
            facets = [
                f"{v.FACETS.get(str(facet)) or self.expression(facet)} {self.expression(value)}"
                for facet, value in zip(args[1::2], args[2::2], strict=True)
            ]
            return f"{self.expression(args[0])}[{', '.join(facets)}]"
        return self._list(args)

    def section(self, axiom: Construct, entity: Arg | None = None) -> tuple[Arg | None, str, str]:
        """The frame that an axiom belongs in, if any, with its section's keyword and text.

        An axiom that fits two frames goes in that of `entity`.
        """
        name, args = general_name(axiom), axiom.args
        if name in _SYMMETRIC:
            if len(args) != 2:
                return None, _SYMMETRIC[name][1], self._list(args)
            frame, other = args[::-1] if args[1] == entity else args
            return frame, _SYMMETRIC[name][0], self.expression(other)
        if name == "SubPropertyOf" and isinstance(args[0], Construct) and args[0].name == "ObjectPropertyChain":
            return args[1], "SubPropertyChain", self.expression(args[0])
        if name in _DIRECTED:
            return args[0], _DIRECTED[name], self._list(args[1:])
        if name in _CHARACTERISTICS:
            return args[0], "Characteristics", self._keyword(_CHARACTERISTICS[name])
        if name == "HasKey":
            return args[0], "HasKey", self._list(key for group in args[1:] for key in _as_construct(group).args)
        if name == "ClassAssertion":
            return args[1], "Types", self.expression(args[0])
        if name == "Declaration":
            declared = _as_construct(args[0])
            return declared.args[0], "Declaration", self._keyword(declared.name)
        if name == "DLSafeRule":
            body, head = (", ".join(map(self._atom, _as_construct(part).args)) for part in args)
            return None, "Rule", f"{body} {self._keyword('->')} {head}"
        negation = f"{self._keyword('not')} " if name.startswith("Negative") else ""
        section = "Annotations" if name == "AnnotationAssertion" else "Facts"
        return args[1], section, f"{negation}{self.expression(args[0])} {self.expression(args[2])}"

    def _atom(self, arg: Arg) -> str:
        name, args, _ = _as_construct(arg)
        if name in _ATOM_WORDS:
            head = self._keyword(_ATOM_WORDS[name])
        else:
            head, args = self._operand(args[0]), args[1:]
        texts = (self._rule_argument(a) if isinstance(a, str | Anonymous) else self.expression(a) for a in args)
        return f"{head}({', '.join(texts)})"

    def _list(self, args: Iterable[Arg]) -> str:
        return ", ".join(map(self.expression, args))

    def _operand(self, arg: Arg) -> str:
        text = self.expression(arg)
        return f"({text})" if isinstance(arg, Construct) and not arg.name.endswith(_NEEDS_NO_BRACKETS) else text
