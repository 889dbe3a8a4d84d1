"""Writes the OWL 2 Functional syntax."""

from ...model.terms import iri_value
from ..abbreviating import Abbreviator
from .axiom_list import AxiomList
from .functional_text import annotation_text, functional_text


def write_functional(listed: AxiomList, names: Abbreviator, *, with_name: bool = True) -> str:
    spell = names.short_or_raw
    identity = " ".join(f"<{iri_value(term)}>" for term in (listed.iri, listed.version) if term and with_name)
    header = [f"Ontology({identity}", *(f"Import(<{iri_value(term)}>)" for term in listed.imports)]
    blocks = [
        [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in names.prefixes.items()],
        header + [annotation_text(pair, spell) for pair in listed.annotations],
        *([functional_text(axiom, spell) for axiom in axioms] for axioms in listed.axioms.values()),
        [")"],
    ]
    return "\n\n".join(map("\n".join, blocks)) + "\n"
