"""The RDFS closure. What only the vocabulary's own axioms give is never shown, but it does count as entailed."""

from __future__ import annotations

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.expansion import Expander
from ..model.facts import first_term
from ..model.statement import node_text, parse
from .closure import Closure
from .rdfs_rules import Triples, close, indexed
from .theory import Theory

_SCHEMA = (v.SUBCLASS_OF, v.SUBPROPERTY_OF, v.DOMAIN, v.RANGE)


def _is_plain(rest: str) -> bool:
    return rest[0] in '<"' and (" " not in rest or first_term(rest) == rest)


class RdfsClosure(Closure):
    title = "RDFS"

    @lazy
    def _given(self) -> list[list[str]]:
        """A structure in the place of an object is one term, by its text, and its own triples besides."""
        triples, expander = [], Expander()
        for text in self.theory.statements:
            parts = text.split(" ", 2)
            if text[0] == "<" and _is_plain(parts[2]):
                triples.append(parts)
                continue
            statement = parse(text)
            triples += [list(quad[:3]) for quad in expander.quads(statement)]
            if text[0] == "<" and (pair := statement.pair):
                triples.append([parts[0], pair.predicate, node_text(pair.value, pair.predicate)])
        return triples

    def _closed(self, *, with_axioms: bool) -> Triples:
        triples = indexed(self._given)
        close(triples, with_axioms=with_axioms)
        return triples

    def derive(self) -> set[str]:
        triples = self._closed(with_axioms=False)
        bearing = {v.TYPE, v.SUBCLASS_OF, v.SUBPROPERTY_OF}.union(*triples[v.SUBPROPERTY_OF].values())
        return {
            f"{subject} {predicate} {value}"
            for predicate in bearing
            for subject, values in triples[predicate].items()
            if subject[0] == predicate[0] == "<"
            for value in values
            if value[0] != "_" and not _is_noise(subject, predicate, value)
        }

    @lazy
    def asserted(self) -> set[str]:
        return self.theory.statements.union(" ".join(triple) for triple in self._given if triple[0][0] == "<")

    @lazy
    def _whole(self) -> Triples:
        return self._closed(with_axioms=True)

    def holds(self, text: str) -> bool:
        if super().holds(text):
            return True
        subject, predicate, value = text.split(" ", 2)
        return value in self._whole.get(predicate, {}).get(subject, ())

    def relevant(self, goal: str) -> list[str]:
        """The schema, and what names the goal's subject. A schema that is itself derived needs everything."""
        subject = goal.split(" ", 1)[0]
        near = sorted(text for text in self.theory.statements if subject in text)
        schema = sorted(text for text in self.theory.statements if text.split(" ", 2)[1] in _SCHEMA)
        for part in (near + schema, near + sorted(self.theory.statements)):
            chosen = list(dict.fromkeys(part))
            if RdfsClosure(Theory(chosen), self.reasoner).holds(goal):
                break
        return chosen


def _is_noise(subject: str, predicate: str, value: str) -> bool:
    if predicate in (v.SUBCLASS_OF, v.SUBPROPERTY_OF) and subject == value:
        return True
    return predicate in (v.SUBCLASS_OF, v.TYPE) and value == v.rdfs("Resource")
