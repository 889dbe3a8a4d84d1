"""What the writers share: the order of entities and facts, and short names."""

import re

from .. import facts as f

PREDICATE_ORDER = (*f.LOGICAL, *f.ANNOTATIONS)
PLAIN_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)


class Document:
    """Facts about IRIs, ready to be written. `namespace` gets the empty prefix."""

    def __init__(self, facts, namespace):
        self.facts = facts
        self.kinds = f.kinds_in(facts)
        self.prefixes = dict(f.PREFIXES)
        if not namespace.startswith(f.OBO):
            self.prefixes[""] = f.split_iri(namespace)[0]
        self.prefix_of = {iri: prefix for prefix, iri in self.prefixes.items()}
        self.entities = {iri: [] for iri in sorted(self.kinds, key=self._entity_order)}
        # Disjointness of three or more classes belongs to no one of them.
        self.general = []
        for fact in sorted(facts, key=_fact_order):
            self._place(fact)

    def _entity_order(self, iri):
        return f.KINDS.index(self.kinds[iri]), iri

    def _place(self, fact):
        if fact.subject:
            self.entities[fact.subject].append(fact)
        elif len(fact.value.operands) == 2:
            first, second = fact.value.operands
            self.entities[first].append(f.Fact(first, fact.predicate, second))
        else:
            self.general.append(fact)

    def notes(self, fact):
        return sorted(self.facts.get(fact, ()))

    def name(self, iri):
        namespace, local = f.split_iri(iri)
        if namespace in self.prefix_of and PLAIN_NAME.fullmatch(local):
            return f"{self.prefix_of[namespace]}:{local}"
        return f"<{iri}>"

    def literal(self, value, quote='"'):
        text = value.text.replace("\\", "\\\\").replace('"', '\\"')
        if value.language:
            return f"{quote}{text}{quote}@{value.language}"
        if value.datatype:
            return f"{quote}{text}{quote}^^{self.name(value.datatype)}"
        return f"{quote}{text}{quote}"


def _fact_order(fact):
    return not f.is_declaration(fact), PREDICATE_ORDER.index(fact.predicate), repr(fact.value)
