"""Folds the blank nodes of one graph into the statements that they belong to.

Trees are written bottom-up. OWL expressions and lists are copied to wherever they are used, since sharing them means
nothing. An anonymous individual that is used twice, a cycle or a very deep nest makes its whole connected
structure one statement.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .. import limits
from ..errors import ReadError
from . import vocabulary as v
from .canonical_labels import blank_nodes, canonical_text, components
from .normal_forms import expression_text, part_text, triple_text
from .statement import (
    Anonymous,
    Collection,
    Pair,
    Quad,
    Statement,
    annotated_text,
    anonymous_text,
    collection_text,
    parse,
    text_of,
)

Triple = tuple[str, str, str]
Pairs = list[tuple[str, str]]

_REIFICATION_TYPES = ((v.TYPE, v.AXIOM), (v.TYPE, v.ANNOTATION))
_REIFYING = (v.SOURCE, v.PROPERTY, v.TARGET)
_STRUCTURAL_TYPES = frozenset({*v.PAIRWISE, v.NEGATIVE_ASSERTION, v.RULE})
_PAIRWISE_MARKS = tuple(f"{v.TYPE} {kind}" for kind in v.PAIRWISE)


class _NoTreeError(Exception):
    pass


class _Folded(NamedTuple):
    text: str
    height: int
    has_individual: bool


class _Reification(NamedTuple):
    triple: Triple
    annotations: Pairs


class _Result(NamedTuple):
    root: str
    text: str
    has_individual: bool


def fold(plain: set[str], anchored: set[Triple], described: dict[str, Pairs]) -> set[str]:
    """The statements of a graph. Consumes its arguments.

    `plain` holds the texts of triples without blank nodes, `anchored` the triples from an IRI to a blank node, and
    `described` what is said of each blank node.
    """
    return _Folder(plain, anchored, described).statements()


def _reification(pairs: Pairs) -> _Reification | None:
    values = dict(pairs)
    if v.TARGET not in values or v.SOURCE not in values or v.PROPERTY not in values:
        return None
    rest = {pair for pair in pairs if pair[0] not in _REIFYING}
    annotations = [pair for pair in rest if pair not in _REIFICATION_TYPES]
    if len(annotations) == len(rest) or len(set(pairs)) != len(rest) + 3 or values[v.SOURCE][0] == '"':
        return None
    return _Reification((values[v.SOURCE], values[v.PROPERTY], values[v.TARGET]), annotations)


def _is_structural(predicate: str, value: str) -> bool:
    if predicate == v.TYPE:
        return value in _STRUCTURAL_TYPES or (value in v.swrl and value.endswith("Atom>"))
    return predicate in v.EXPRESSION_PREDICATES or predicate in v.FACETS


def _states_axiom(predicate: str, value: str) -> bool:
    return predicate in v.AXIOM_PREDICATES or (predicate == v.TYPE and value in v.CHARACTERISTICS)


def _as_pairwise(text: str) -> str:
    """An axiom over two members is the same as the plain triple between them."""
    node = parse(text).subject
    if not isinstance(node, Anonymous) or len(kinds := node.values(v.TYPE)) != 1 or len(node.values(v.MEMBERS)) != 1:
        return text
    kind, members = kinds[0], node.value(v.MEMBERS)
    if not isinstance(kind, str) or kind not in v.PAIRWISE or not isinstance(members, Collection):
        return text
    if len(members.items) != 2 or not all(map(_can_be_subject, members.items)):
        return text
    annotations = tuple(pair for pair in node.pairs if pair.predicate not in (v.TYPE, v.MEMBERS))
    return text_of(Statement(members.items[0], Pair(v.PAIRWISE[kind], members.items[1], annotations)))


def _can_be_subject(node: object) -> bool:
    if isinstance(node, Anonymous):
        return any(pair.predicate in v.EXPRESSION_PREDICATES for pair in node.pairs)
    return isinstance(node, str) and node[0] == "<"


class _Folder:
    def __init__(self, plain: set[str], anchored: set[Triple], described: dict[str, Pairs]) -> None:
        self._plain = plain
        self._anchored = anchored
        self._described = described
        self._own_pairs: dict[str, Pairs] = {}
        self._axioms: list[Triple] = list(anchored)
        self._notes: dict[Triple, list[str]] = defaultdict(list)
        self._reifications: dict[str, _Reification] = {}
        self._uses: Counter[str] = Counter()
        self._folded: dict[tuple[str, bool], _Folded] = {}
        self._reached: set[str] = set()
        self._tangled: set[str] = set()
        self._copied = 0

    def statements(self) -> set[str]:
        self._uses.update(value for _, _, value in self._anchored)
        self._uses.update(value for pairs in self._described.values() for _, value in set(pairs) if value[0] == "_")
        annotated, absorbed = self._take_simple_reifications()
        self._split_expressions()
        self._attach_reifications()
        results = [*self._axiom_results()]
        results += self._root_results(results)
        networks = self._networks()
        in_networks = {node for network in networks for quad in network for node in blank_nodes(quad)}
        results = [result for result in results if result.root not in in_networks]

        found = self._plain
        found.update(result.text for result in results if not result.has_individual)
        found.difference_update(absorbed, self._bare_forms(results))
        found.update(annotated)
        individuals = Counter(result.text for result in results if result.has_individual)
        individuals.update(map(canonical_text, networks))
        for text, copies in individuals.items():
            found.add(text)
            found.update(f"{text} COPY {number}" for number in range(2, copies + 1))
        return found

    def _take_simple_reifications(self) -> tuple[list[str], list[str]]:
        """Most blank nodes in real files annotate a plain triple with plain values, and need no tree."""
        annotated, absorbed, taken = [], [], []
        for node, pairs in self._described.items():
            reification = None if node in self._uses else _reification(pairs)
            if reification is None:
                continue
            bare = triple_text(*reification.triple)
            if bare in self._plain and all(value[0] != "_" for _, value in reification.annotations):
                absorbed.append(bare)
                annotated.append(annotated_text(bare, [f"{p} {o}" for p, o in reification.annotations]))
                taken.append(node)
        for node in taken:
            del self._described[node]
        return annotated, absorbed

    def _split_expressions(self) -> None:
        """Sets the axioms whose subject is an expression apart from the expression."""
        for node, listed in self._described.items():
            pairs = self._described[node] = list(dict.fromkeys(listed))
            if reification := _reification(pairs):
                self._reifications[node] = reification
            elif any(predicate in v.EXPRESSION_PREDICATES for predicate, _ in pairs):
                axioms = [(node, predicate, value) for predicate, value in pairs if _states_axiom(predicate, value)]
                self._axioms += axioms
                self._uses[node] += len(axioms)
                pairs = [pair for pair in pairs if not _states_axiom(*pair)]
            self._own_pairs[node] = pairs

    def _attach_reifications(self) -> None:
        """Attaches each reification to the very triple that it names, where the graph has that triple."""
        sources = Counter(reification.triple[0] for reification in self._reifications.values())
        said: dict[str, set[tuple[str, str]]] = {}
        for node in [node for node in self._reifications if self._uses[node] <= sources[node]]:
            subject, predicate, value = triple = self._reifications[node].triple
            if subject[0] == "_":
                if subject not in said:
                    said[subject] = set(self._described.get(subject, ()))
                if (predicate, value) not in said[subject] or predicate in (v.FIRST, v.REST, *_REIFYING):
                    continue
            elif triple not in self._anchored:
                if triple_text(*triple) not in self._plain:
                    continue
                if triple not in self._notes:
                    self._axioms.append(triple)
            if not self._notes[triple]:
                self._uses[value] -= 1
            self._uses[subject] -= 1
            self._notes[triple].append(node)

    def _axiom_results(self) -> Iterator[_Result]:
        for triple in self._axioms:
            subject, predicate, value = triple
            notes = self._notes.get(triple, [])
            root = next(term for term in (subject, value, *notes) if term[0] == "_")
            try:
                start, end = self._fold(subject, "", 0), self._fold(value, predicate, 0)
                bare = triple_text(start.text, predicate, end.text)
                has_individual = start.has_individual or end.has_individual
                if not notes:
                    yield _Result(root, bare, has_individual)
                for note in notes:
                    inside = self._fold_pairs(note, self._reifications[note].annotations, 0)
                    yield _Result(note, annotated_text(bare, inside[0]), has_individual or inside[2])
            except _NoTreeError:
                self._tangled.update(term for term in (subject, value, *notes) if term[0] == "_")

    def _root_results(self, axioms: list[_Result]) -> list[_Result]:
        """Structures that nothing points to, and reifications that hold a copy of their triple's ends."""
        attached = {node for nodes in self._notes.values() for node in nodes}
        asserted = {result.text for result in axioms if not result.has_individual} | self._bare_forms(axioms)
        results = []
        for node in self._described:
            if self._uses[node] > 0 or node in attached:
                continue
            try:
                results.append(self._copied_reification(node, asserted) or self._root(node))
            except _NoTreeError:
                self._tangled.add(node)
        return results

    def _copied_reification(self, node: str, asserted: set[str]) -> _Result | None:
        if node not in self._reifications:
            return None
        (subject, predicate, value), annotations = self._reifications[node]
        bare = triple_text(self._fold(subject, "", 0).text, predicate, self._fold(value, predicate, 0).text)
        if bare not in asserted and bare not in self._plain:
            return None
        texts, _, has_individual = self._fold_pairs(node, annotations, 0)
        return _Result(node, annotated_text(bare, texts), has_individual)

    def _root(self, node: str) -> _Result:
        text, _, has_individual = self._fold(node, "", 0)
        if any(mark in text for mark in _PAIRWISE_MARKS):
            text = _as_pairwise(text)
        return _Result(node, text, has_individual)

    @staticmethod
    def _bare_forms(results: list[_Result]) -> set[str]:
        """RDF cannot hold an axiom both with and without annotations, so the annotated one stands for both."""
        statements = (parse(result.text) for result in results if result.text.endswith("|}"))
        return {text_of(s._replace(pair=s.pair._replace(annotations=()))) for s in statements if s.pair}

    def _fold(self, term: str, predicate: str, depth: int) -> _Folded:
        if term[0] != "_":
            return _Folded(term, 0, False)
        key = (term, predicate in v.SET_VALUED)
        if known := self._folded.get(key):
            self._charge(len(known.text))
        else:
            if depth > limits.EXPRESSION_NESTING or term in self._tangled:
                raise _NoTreeError
            try:
                known = self._fold_list(term, predicate, depth) or self._fold_node(term, depth)
            except _NoTreeError:
                self._tangled.add(term)
                raise
            self._folded[key] = known
        if known.height > limits.EXPRESSION_NESTING or (known.has_individual and self._uses[term] > 1):
            raise _NoTreeError
        return known

    def _charge(self, characters: int) -> None:
        self._copied += characters
        if self._copied > limits.UNFOLDED_CHARACTERS + limits.UNFOLDED_CHARACTERS_PER_NODE * len(self._described):
            raise ReadError("expressions share their parts so often that writing them out passes the limit")

    def _fold_list(self, head: str, predicate: str, depth: int) -> _Folded | None:
        cells: dict[str, str] = {}
        cell = head
        while cell != v.NIL:
            pairs = [p for p in self._described.get(cell, ()) if p[0] != v.TYPE or p[1] not in v.LIST_TYPES]
            values = dict(pairs)
            if len(pairs) != 2 or v.FIRST not in values or v.REST not in values or cell in cells:
                if len(cells) > limits.EXPRESSION_NESTING:
                    raise _NoTreeError
                return None
            cells[cell], cell = values[v.FIRST], values[v.REST]
        items = [self._fold(item, "", depth + 1) for item in cells.values()]
        has_individual = any(item.has_individual for item in items)
        text = collection_text([item.text for item in items], predicate)
        if any(self._uses[cell] > 1 for cell in cells):
            self._charge(len(text))
            if has_individual:
                raise _NoTreeError
        self._reached.update(cells)
        return _Folded(text, 1 + max(item.height for item in items), has_individual)

    def _fold_node(self, node: str, depth: int) -> _Folded:
        pairs = self._own_pairs.get(node, [])
        texts, height, has_individual = self._fold_pairs(node, pairs, depth)
        is_individual = not any(_is_structural(*pair) for pair in pairs)
        return _Folded(
            anonymous_text(texts) if is_individual else expression_text(texts),
            height + 1,
            has_individual or is_individual,
        )

    def _fold_pairs(self, node: str, pairs: Pairs, depth: int) -> tuple[list[str], int, bool]:
        if depth > limits.EXPRESSION_NESTING:
            raise _NoTreeError
        self._reached.add(node)
        texts, height, has_individual = [], 0, False
        for predicate, value in pairs:
            folded = self._fold(value, predicate, depth + 1)
            height, has_individual = max(height, folded.height), has_individual or folded.has_individual
            text = part_text(predicate, folded.text)
            notes = self._notes.get((node, predicate, value), ())
            if not notes:
                texts.append(text)
            for note in notes:
                inside = self._fold_pairs(note, self._reifications[note].annotations, depth + 1)
                texts.append(annotated_text(text, inside[0]))
                height, has_individual = max(height, inside[1] + 1), has_individual or inside[2]
        return texts, height, has_individual

    def _networks(self) -> list[list[Quad]]:
        tangled = self._tangled | (self._described.keys() - self._reached)
        if not tangled:
            return []
        quads = [(node, p, o, "") for node, pairs in self._described.items() for p, o in pairs]
        quads += [(s, p, o, "") for s, p, o in self._anchored]
        return [part for part in components(quads) if any(q[0] in tangled or q[2] in tangled for q in part)]
