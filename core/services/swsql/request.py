"""A request as triples, with its terms matched to those of the ontology."""

from __future__ import annotations

import re
from collections import defaultdict

from ...errors import QueryError, ReadError
from ...model import vocabulary as v
from ...model.expansion import expand
from ...model.terms import iri, is_iri, local_name
from ...syntax import xml_text
from ...syntax.abbreviator import Abbreviator
from ...syntax.read import read_quietly
from ..taxonomy import Taxonomy
from ..vocabulary import is_standard, standard, word_of

SWSQL = "urn:ontotrail:swsql#"
_BASE = "http://ontotrail.invalid/request"
_XML = re.compile(r"\s*<(?:\?|!|[\w.-]+(?::[\w.-]+)?(?:\s+[\w:.-]+\s*=|\s*/?>\s*(?:<[\w:.-]+[\s/>]|<[/!]|\Z)))")


def _complete(text: str, taxonomy: Taxonomy) -> bytes:
    """The paper's figures declare no prefix and have no rdf:RDF. Lines keep their numbers."""
    own = {"": taxonomy.lookup.namespace, "daml": v.daml.iri, "q": SWSQL, "swsql": SWSQL}
    prefixes, data = Abbreviator(own | dict(taxonomy.ontology.prefixes)).prefixes, text.encode(errors="replace")
    if not _XML.match(text):
        declared = "".join(f"@prefix {prefix}: <{namespace}> . " for prefix, namespace in prefixes.items())
        return data if text.lstrip()[:1] == "{" else declared.encode() + data
    start = xml_text.root_start(data)
    root = xml_text.root_element(data[start:])
    if root is None:
        return data
    given = xml_text.root_prefixes(data[start:]) if root.local_name == b"RDF" else {}
    lacking = {prefix: namespace for prefix, namespace in (prefixes | {"": SWSQL}).items() if prefix not in given}
    declared = "".join(
        f" xmlns{':' * bool(prefix)}{prefix}={xml_text.attribute(namespace)}" for prefix, namespace in lacking.items()
    )
    if root.local_name == b"RDF":
        end = start + 1 + len(root.name)
        return data[:end] + declared.encode() + data[end:]
    return b"%b<rdf:RDF%b>%b</rdf:RDF>" % (data[:start], declared.encode(), data[start:])


class Request:
    def __init__(self, text: str, taxonomy: Taxonomy) -> None:
        self.text = text
        if not text.strip():
            raise QueryError("the request is empty")
        try:
            reading = read_quietly(_complete(text, taxonomy), "", _BASE)
        except ReadError as error:
            raise QueryError(
                str(ReadError(error.cause, error.line, error.column if error.line != 1 else None))
            ) from None
        self.statements = reading.statements
        self._said: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for subject, predicate, value, _ in expand(sorted(reading.statements)):
            self._said[subject].append((predicate, value))
        self.use(taxonomy)

    def use(self, taxonomy: Taxonomy) -> None:
        self.taxonomy, self._known = taxonomy, defaultdict[str, list[str]](list)
        for term in filter(is_iri, taxonomy.subjects | taxonomy.classes | taxonomy.properties):
            self._known[local_name(term)].append(term)

    def nodes(self) -> list[str]:
        return list(self._said)

    def pairs(self, node: str) -> list[tuple[str, str]]:
        return self._said.get(node, [])

    def values(self, node: str, *words: str) -> list[str]:
        return [value for predicate, value in self.pairs(node) if word_of(predicate) in words]

    def items(self, node: str) -> list[str]:
        """Of a list. Anything else is its own one item."""
        found: list[str] = []
        seen = set()
        while (first := self.values(node, "first")) and node not in seen:
            seen.add(node)
            found, node = found + first, next(iter(self.values(node, "rest")), v.NIL)
        return found or [node] * (standard(node) != v.NIL)

    def position(self, term: str) -> int:
        """RDF has no order, so columns follow the text."""
        match = re.search(rf"[#:/]{re.escape(local_name(term))}(?![\w-])", self.text)
        return match.start() if match else len(self.text)

    def error(self, term: str, cause: str) -> QueryError:
        name = local_name(term) if is_iri(term) else term
        match = re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", self.text)
        line = self.text.count("\n", 0, match.start()) + 1 if match else None
        return QueryError(f"{f'line {line}: ' * bool(line)}{name} {cause}")

    def find(self, term: str) -> str | None:
        """The ontology's term with this IRI, or else the only one with its local name."""
        if not is_iri(term) or is_standard(term) or term in v.xsd:
            return standard(term)
        alike = self._known.get(local_name(term), [])
        if term not in alike and alike[1:]:
            raise self.error(term, f"names {len(alike)} terms of the ontology; give its whole IRI")
        return term if term in alike else next(iter(alike), None)

    def term(self, term: str) -> str:
        if found := self.find(term):
            return found
        raise self.error(term, "is not in the ontology")

    def new_term(self, term: str) -> str:
        """A relative name goes in the ontology's namespace, and so does one in the namespace of the request's terms."""
        if is_iri(term) and term.startswith(("<http://ontotrail.invalid/", f"<{SWSQL}")):
            return self.find(term) or iri(self.taxonomy.lookup.namespace + local_name(term))
        return term
