"""Replacements as an SSSOM table, and as a SPARQL Update for data that lies in a store."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from ..model import vocabulary as v
from ..model.facts import LABEL_PREDICATES
from ..model.names import obo_namespace, one_line
from ..model.retirement import POINTERS, REPLACES
from ..model.terms import iri_value, split_iri
from ..model.types import Iri
from ..spreadsheets import table_text
from ..syntax.rdf.reader import iri_fault
from .fates import Fate
from .plan import TermName

_COLUMNS = ["subject_id", "subject_label", "predicate_id", "object_id", "object_label", "mapping_justification"]
_REPLACED_BY = "IAO:0100001"
_FIXED_PREFIXES = {
    "IAO": f"{v.obo.iri}IAO_",
    "semapv": "https://w3id.org/semapv/vocab/",
    "sssom": "https://w3id.org/sssom/",
    "owl": v.owl.iri,
    "rdf": v.rdf.iri,
    "rdfs": v.rdfs.iri,
    "skos": v.skos.iri,
}
_PREFIX = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


class Replacement(NamedTuple):
    old: Iri
    new: Iri
    old_name: TermName
    new_name: TermName
    is_confirmed: bool
    is_chain: bool

    @classmethod
    def of(cls, old: Iri, fate: Fate, old_name: TermName, new_name: TermName) -> Replacement:
        return cls(old, fate.chain[-1], old_name, new_name, fate.is_confirmed, is_chain=len(fate.chain) > 1)

    @property
    def is_legal(self) -> bool:
        """Tells whether both IRIs are such that other programs take them."""
        return not iri_fault(iri_value(self.old)) and not iri_fault(iri_value(self.new))


def exported(replacements: Sequence[Replacement], format_name: str) -> tuple[str, list[str]]:
    """Returns the text in the format "sssom" or "sparql", and what had to be left out."""
    write = sssom_table if format_name == "sssom" else sparql_update
    illegal = [each for each in replacements if not each.is_legal]
    omissions = [f"{each.old_name} is left out, since its IRI or its replacement's is not legal." for each in illegal]
    return write([each for each in replacements if each.is_legal]), omissions


def sssom_table(replacements: Sequence[Replacement]) -> str:
    prefixes = {namespace: prefix for prefix, namespace in _FIXED_PREFIXES.items()}
    rows = [_COLUMNS]
    for each in replacements:
        old_id = _curie(each.old, each.old_name, prefixes)
        new_id = _curie(each.new, each.new_name, prefixes)
        labels = one_line(each.old_name.label), one_line(each.new_name.label)
        rows.append([old_id, labels[0], _REPLACED_BY, new_id, labels[1], _justification(each)])
    table = table_text(rows, "\t", "\n")
    # A JSON string is a YAML string too.
    header = ["curie_map:", *(f"  {json.dumps(name)}: {json.dumps(space)}" for space, name in prefixes.items())]
    header.append(f"mapping_set_id: https://w3id.org/sssom/mappings/{uuid5(NAMESPACE_URL, table)}")
    header.append("license: https://w3id.org/sssom/license/unspecified")
    header.append("mapping_tool: Ontotrail")
    return "".join(f"#{line}\n" for line in header) + table


def _justification(replacement: Replacement) -> str:
    if replacement.is_confirmed:
        return "semapv:ManualMappingCuration"
    return "semapv:MappingChaining" if replacement.is_chain else "semapv:UnspecifiedMatching"


def _curie(term: Iri, name: TermName, prefixes: dict[str, str]) -> str:
    """SSSOM takes no whole IRI, so a namespace without a usable prefix is given one in `prefixes`."""
    value = iri_value(term)
    namespace = obo_namespace(value) or split_iri(value)[0]
    if namespace not in prefixes:
        prefix, _, local = name.id.partition(":")
        number = 0
        is_usable = _PREFIX.fullmatch(prefix) and namespace + local == value
        while not is_usable or prefix in prefixes.values():
            number += 1
            prefix, is_usable = f"ns{number}", True
        prefixes[namespace] = prefix
    return f"{prefixes[namespace]}:{value.removeprefix(namespace)}"


def sparql_update(replacements: Sequence[Replacement]) -> str:
    """Holds IRIs alone, and no label: SPARQL resolves escapes even in a comment."""
    heading = "# Replaces retired terms as objects, predicates and subjects, in every graph.\n"
    if not replacements:
        return f"{heading}# There is none to replace.\nINSERT DATA {{ }}\n"
    rows = "".join(f"    ({each.old} {each.new})\n" for each in replacements)
    return heading + " ;\n\n".join(_operations(f"  VALUES (?old ?new) {{\n{rows}  }}\n")) + "\n"


def _operations(values: str) -> Iterator[str]:
    # A store may hold the ontology too, and what that says of a retired term must not pass to its replacement.
    about_the_old = ", ".join(sorted({*REPLACES, v.SOURCE}))
    describing = sorted({*LABEL_PREDICATES, v.DEPRECATED, *POINTERS} - REPLACES)
    described = [f"?old {'|'.join(describing)} ?any", f"?any {'|'.join(sorted(REPLACES))} ?old"]
    described += [f"?old a {v.owl(name)}" for name in ("DeprecatedClass", "DeprecatedProperty")]
    positions = {
        "?s ?p {}": f" FILTER (?p NOT IN ({about_the_old}))",
        "?s {} ?o": "",
        "{} ?p ?o": "".join(f"\n    FILTER NOT EXISTS {{ {pattern} }}" for pattern in described),
    }
    # Named graphs come first, since in some stores the default graph shows their triples too.
    for graph in ("GRAPH ?g {{ {} }}", "{}"):
        for triple, condition in positions.items():
            old, new = triple.format("?old"), triple.format("?new")
            yield (
                f"DELETE {{ {graph.format(old)} }}\nINSERT {{ {graph.format(new)} }}\n"
                f"WHERE {{\n{values}  {graph.format(f'{old} .{condition}')}\n}}"
            )
