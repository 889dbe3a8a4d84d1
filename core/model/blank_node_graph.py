"""The triples of one graph that hold blank nodes, sorted into axioms, expressions and reifications.

A reification is an `owl:Axiom` or `owl:Annotation` node, which names a triple in order to annotate it.
The loops here see every blank node of a file, so they test a term's first character and do not call `is_blank`.
"""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

from . import vocabulary as v
from .normal_forms import triple_text
from .types import Iri, StatementText, Term

Triple = tuple[Term, Iri, Term]
# The predicates and values of one subject.
Pairs = list[tuple[Iri, Term]]

_REIFICATION_TYPES = ((v.TYPE, v.AXIOM), (v.TYPE, v.ANNOTATION))
_NEVER_ANNOTATED = (v.FIRST, v.REST, *v.REIFYING)


class Reification(NamedTuple):
    triple: Triple
    annotations: Pairs


def reification_of(pairs: Pairs) -> Reification | None:
    """Reads a node as a reification, if it is typed as one and names exactly one triple."""
    values: dict[Iri, Any] = dict(pairs)
    if v.TARGET not in values or v.SOURCE not in values or v.PROPERTY not in values:
        return None
    rest = {pair for pair in pairs if pair[0] not in v.REIFYING}
    annotations = [pair for pair in rest if pair not in _REIFICATION_TYPES]
    is_typed = len(annotations) < len(rest)
    names_one_triple = len(set(pairs)) == len(rest) + 3
    if not is_typed or not names_one_triple or values[v.SOURCE][0] == '"':
        return None
    return Reification((values[v.SOURCE], values[v.PROPERTY], values[v.TARGET]), annotations)


def count_uses(anchored: set[Triple], described: dict[Term, Pairs]) -> Counter[Term]:
    """Counts the triples that point to each blank node."""
    targets = [value for _, _, value in anchored]
    for pairs in described.values():
        for _, value in set(pairs):
            if value[0] == "_":
                targets.append(value)
    return Counter(targets)


def _states_axiom(predicate: Iri, value: Term) -> bool:
    return predicate in v.AXIOM_PREDICATES or (predicate == v.TYPE and value in v.CHARACTERISTICS)


class BlankNodeGraph:
    """Works out what each blank node is for. It takes over its arguments, which `fold` describes."""

    def __init__(
        self, plain: set[StatementText], anchored: set[Triple], described: dict[Term, Pairs], uses: Counter[Term]
    ) -> None:
        self.plain = plain
        self.anchored = anchored
        self.described = described
        # How many places in the statements each blank node would be written in.
        self.uses = uses
        # The triples that become statements of their own.
        self.axioms: list[Triple] = list(anchored)
        # The pairs of each node, less those that state an axiom about it.
        self.own_pairs: dict[Term, Pairs] = {}
        self.reifications: dict[Term, Reification] = {}
        # For a triple, the reifications that annotate it.
        self.annotators: dict[Triple, list[Term]] = defaultdict(list)
        self._pair_sets: dict[Term, set[tuple[Iri, Term]]] = {}
        self._sort_nodes()
        self._attach_reifications()

    def _sort_nodes(self) -> None:
        for node, listed in self.described.items():
            pairs = list(dict.fromkeys(listed))
            self.described[node] = pairs
            if reification := reification_of(pairs):
                self.reifications[node] = reification
            elif any(predicate in v.EXPRESSION_PREDICATES for predicate, _ in pairs):
                pairs = self._take_axioms(node, pairs)
            self.own_pairs[node] = pairs

    def _take_axioms(self, expression: Term, pairs: Pairs) -> Pairs:
        """Sets aside the axioms whose subject is an expression, and returns the pairs of the expression itself."""
        own = []
        for pair in pairs:
            if _states_axiom(*pair):
                self.axioms.append((expression, *pair))
                self.uses[expression] += 1
            else:
                own.append(pair)
        return own

    def _attach_reifications(self) -> None:
        """Attaches each reification to the very triple that it names, where the graph has that triple."""
        sources = Counter(reification.triple[0] for reification in self.reifications.values())
        # Nothing may point to a reification but others that annotate its annotations.
        attachable = [node for node in self.reifications if self.uses[node] <= sources[node]]
        for node in attachable:
            triple = self.reifications[node].triple
            if not self._can_be_annotated(triple):
                continue
            subject, _, value = triple
            if triple not in self.annotators:
                if subject[0] != "_" and triple not in self.anchored:
                    self.axioms.append(triple)
                # The first reification is written in the place of the bare triple. Each further one copies the value.
                self.uses[value] -= 1
            self.uses[subject] -= 1
            self.annotators[triple].append(node)

    def _can_be_annotated(self, triple: Triple) -> bool:
        subject, predicate, value = triple
        if subject[0] != "_":
            return triple in self.anchored or triple_text(*triple) in self.plain
        if subject not in self._pair_sets:
            self._pair_sets[subject] = set(self.described.get(subject, ()))
        return (predicate, value) in self._pair_sets[subject] and predicate not in _NEVER_ANNOTATED
