"""Writes the OWL 2 Functional syntax."""

from ...model.terms import iri_value
from ..abbreviator import Abbreviator
from .axiom_list import AxiomList
from .functional_text import annotation_text, functional_text


def functional_lines(listed: AxiomList, names: Abbreviator) -> list[list[str]]:
    """The header's imports and annotations, and then the axioms of each entity."""
    spell = names.short_or_raw
    header = [f"Import(<{iri_value(term)}>)" for term in listed.imports]
    header += [annotation_text(pair, spell) for pair in listed.annotations]
    return [header, *([functional_text(axiom, spell) for axiom in axioms] for axioms in listed.axioms.values())]


def write_functional(listed: AxiomList, names: Abbreviator, *, with_name: bool = True) -> str:
    identity = " ".join(f"<{iri_value(term)}>" for term in (listed.iri, listed.version) if term and with_name)
    header, *axioms = functional_lines(listed, names)
    prefixes = [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in names.prefixes.items()]
    return "\n\n".join(map("\n".join, [prefixes, [f"Ontology({identity}", *header], *axioms, [")"]])) + "\n"
