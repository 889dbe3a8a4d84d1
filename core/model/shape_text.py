"""SHACL shapes in words, such as "ear tag: at least 1, at most 3"."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from . import vocabulary as v
from .shape_terms import NON_VALIDATING, is_anonymous_shape, is_shacl
from .statement import Anonymous, Collection, Node, Pair
from .terms import is_iri, is_literal, lexical, local_name
from .types import Iri

sh = v.sh
NO_CONSTRAINT = "any value"
# The words before each parameter's value, in the order of reading.
_WORDS = {
    sh(name): words
    for name, words in {
        "targetClass": "instances of",
        "targetNode": "the node",
        "targetSubjectsOf": "subjects of",
        "targetObjectsOf": "objects of",
        "target": "nodes chosen by",
        "minCount": "at least",
        "maxCount": "at most",
        "class": "instance of",
        "datatype": "of type",
        "nodeKind": "node kind",
        "minInclusive": "≥",
        "minExclusive": ">",
        "maxInclusive": "≤",
        "maxExclusive": "<",
        "minLength": "length at least",
        "maxLength": "length at most",
        "pattern": "matches",
        "flags": "with flags",
        "languageIn": "language one of",
        "uniqueLang": "one per language",
        "in": "one of",
        "hasValue": "has the value",
        "equals": "same values as",
        "disjoint": "no value shared with",
        "lessThan": "less than",
        "lessThanOrEquals": "no greater than",
        "node": "conforms to",
        "not": "not",
        "and": "all of",
        "or": "any of",
        "xone": "exactly one of",
        "qualifiedValueShape": "of those that are",
        "qualifiedMinCount": "at least",
        "qualifiedMaxCount": "at most",
        "qualifiedValueShapesDisjoint": "counted apart from its siblings",
        "property": "property shape",
        "closed": "closed",
        "ignoredProperties": "also allows",
        "sparql": "SPARQL constraint",
        "severity": "severity",
        "deactivated": "deactivated",
    }.items()
}
SHAPE_PARAMETERS = frozenset(_WORDS)
_RANKS = {predicate: rank for rank, predicate in enumerate(_WORDS)}
_SWITCHES = sh.terms("uniqueLang qualifiedValueShapesDisjoint closed deactivated")
_QUALIFIED_COUNTS = sh.terms("qualifiedMinCount qualifiedMaxCount")
_NODE_KINDS: dict[Node, str] = {
    sh("IRI"): "an IRI",
    sh("BlankNode"): "a blank node",
    sh("Literal"): "a literal",
    sh("BlankNodeOrIRI"): "a blank node or an IRI",
    sh("BlankNodeOrLiteral"): "a blank node or a literal",
    sh("IRIOrLiteral"): "an IRI or a literal",
}
_REPEATS = {sh("zeroOrMorePath"): "*", sh("oneOrMorePath"): "+", sh("zeroOrOnePath"): "?"}
_SLOTS = {sh("path"): "Path", sh("property"): "Property shape", sh("severity"): "Severity"}


class ShapeText:
    """The callables decide how terms and keywords look. A slot has no styles, so it has a callable of its own."""

    def __init__(self, node: Callable[[Node], str], keyword: Callable[[str], str], name: Callable[[Iri], str]) -> None:
        self._node = node
        self._keyword = keyword
        self._name = name

    def line(self, pair: Pair) -> tuple[str, str] | None:
        """Returns the slot and value for what is said of a named shape, or None if it is nothing of SHACL's."""
        predicate, value, _ = pair
        if predicate == v.TYPE and is_iri(value) and value in (sh("NodeShape"), sh("PropertyShape")):
            return "Declaration", self._keyword(local_name(value))
        if predicate == sh("path"):
            return _SLOTS[predicate], self._path(value, self._node)
        if predicate not in _WORDS:
            return None
        if predicate == sh("property") and isinstance(value, Anonymous) and len(value.values(sh("path"))) == 1:
            return self.path_name(value.values(sh("path"))[0]), ", ".join(self.phrases(value.pairs)) or NO_CONSTRAINT
        if predicate in _SLOTS:
            return _SLOTS[predicate], self._operand(value)
        slot = "Target" if local_name(predicate).startswith("target") else "Constraint"
        return slot, self._phrase(Pair(predicate, value))

    def path_name(self, path: Node) -> str:
        return self._path(path, self._plain)

    def shape(self, node: Anonymous) -> str:
        phrases = ", ".join(self.phrases(node.pairs)) or NO_CONSTRAINT
        paths = [self._path(path, self._node) for path in node.values(sh("path"))]
        return ": ".join([*paths, phrases])

    def phrases(self, pairs: Iterable[Pair]) -> list[str]:
        """Returns a phrase for each thing that is said of a shape, but for its path and that it is a shape."""
        phrases = []
        for pair in sorted(pairs, key=lambda pair: _RANKS.get(pair.predicate, len(_RANKS))):
            is_declaration = pair.predicate == v.TYPE and is_iri(pair.value) and pair.value in sh
            if pair.predicate != sh("path") and not is_declaration:
                phrases.append(self._phrase(pair))
        return phrases

    def _phrase(self, pair: Pair) -> str:
        predicate, value, annotations = pair
        if annotations:
            return f"{self._phrase(Pair(predicate, value))} [{', '.join(self.phrases(annotations))}]"
        if predicate not in _WORDS:
            is_wording = predicate in NON_VALIDATING and is_shacl(predicate)
            return f"{local_name(predicate) if is_wording else self._node(predicate)} {self._operand(value)}"
        words = self._keyword(_WORDS[predicate])
        if predicate in _SWITCHES and is_literal(value) and lexical(value) in ("true", "false"):
            return words if lexical(value) == "true" else f"{self._keyword('not')} {words}"
        if predicate == sh("nodeKind") and value in _NODE_KINDS:
            return self._keyword(_NODE_KINDS[value])
        if predicate in _QUALIFIED_COUNTS:
            return f"{words} {self._operand(value)} {self._keyword('such')}"
        if predicate == sh("property") and isinstance(value, Anonymous):
            return self._operand(value)
        return f"{words} {self._operand(value)}"

    def _operand(self, node: Node) -> str:
        if isinstance(node, Collection):
            return f"{{{', '.join(map(self._operand, node.items))}}}"
        if isinstance(node, Anonymous) and is_anonymous_shape(node):
            return f"({self.shape(node)})"
        return "{}" if node == v.NIL else self._node(node)

    def _plain(self, node: Node) -> str:
        return self._name(node) if is_iri(node) else "an ill-formed path"

    def _path(self, path: Node, name: Callable[[Node], str]) -> str:
        """Writes a path much as SPARQL does."""
        if isinstance(path, Collection):
            return " / ".join(self._step(step, name) for step in path.items)
        if not isinstance(path, Anonymous) or len(path.pairs) != 1:
            return name(path)
        form, inner, _ = path.pairs[0]
        if form == sh("alternativePath") and isinstance(inner, Collection):
            return " | ".join(self._step(step, name) for step in inner.items)
        if form == sh("inversePath"):
            return f"inverse {self._step(inner, name)}"
        if form in _REPEATS:
            return f"{self._step(inner, name)}{_REPEATS[form]}"
        return name(path)

    def _step(self, path: Node, name: Callable[[Node], str]) -> str:
        text = self._path(path, name)
        return text if isinstance(path, str) else f"({text})"
