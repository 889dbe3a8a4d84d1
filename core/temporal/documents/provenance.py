"""A version as a named graph, with its record in PROV-O. TriG files and graph stores both hold this form."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from graphlib import CycleError, TopologicalSorter
from urllib.parse import quote

import pyoxigraph as ox

from ...errors import OntotrailError, ReadError
from ...history.dates import moment_of, time_stamp
from ...model import vocabulary as v
from ...model.expansion import Expander
from ...model.ontology import StatementSet
from ...model.terms import iri, iri_value, lexical, literal, literal_parts
from ...store.documents import digest
from ...store.records import MAIN
from ...syntax.rdf.flat_writers import write_lines
from ...syntax.rdf.reader import iri_fault
from ...syntax.read import read_quietly
from .chronicle import Chronicle, Entry
from .xml_pieces import HISTORY

PROV = v.Namespace("http://www.w3.org/ns/prov#")
_GENERATED, _REVISION_OF, _ATTRIBUTED = map(PROV, ("generatedAtTime", "wasRevisionOf", "wasAttributedTo"))
_VALID = v.dcterms("valid")
Pairs = list[tuple[str, str]]
# For each subject, the values of each predicate.
Facts = dict[str, dict[str, list[str]]]


@cache
def _legal_iri(term: str) -> str:
    value = iri_value(term)
    if not iri_fault(value):
        return term
    mended = quote(value, safe="/:#?&=@", errors="replace")
    return iri(f"urn:ontotrail:illegal:{quote(mended, safe='')}" if iri_fault(mended) else mended)


def _legal(term: str) -> str:
    if term[0] != '"':
        return _legal_iri(term) if term[0] == "<" else term
    if term[-1] == '"':
        return term
    text, language, datatype = literal_parts(term)
    try:
        ox.Literal("", language=language or None)
    except ValueError:
        return literal(text)
    return literal(text, language, datatype and _legal_iri(datatype))


class GraphWriter:
    """Strict readers refuse an illegal IRI, and a graph cannot hold graphs, so both are changed on the way out."""

    def __init__(self) -> None:
        self._triples: dict[str, list[tuple[str, ...]]] = {}

    def lines(self, statements: set[str], scope: int) -> str:
        """N-Triples, with blank nodes that are this scope's own."""
        expander = Expander(set(StatementSet(statements).headers()))
        for text in statements - self._triples.keys():
            self._triples[text] = [tuple(map(_legal, quad[:3])) for quad in expander.stable_quads(text)]
        triples = dict.fromkeys(triple for text in sorted(statements) for triple in self._triples[text])
        return "".join(
            " ".join([f"_:v{scope}{t[2:]}" if t[0] == "_" else t for t in each]) + " .\n" for each in triples
        )


def statements_in(lines: bytes) -> set[str]:
    return read_quietly(lines, "").statements if lines.strip() else set()


def checksum(statements: Iterable[str]) -> str:
    return digest("\n".join(sorted(statements)).encode(errors="replace"))


def graph_name(entry: Entry) -> str:
    return iri(entry.origin or f"urn:ontotrail:number:{quote(entry.number)}")


def record_of(chronicle: Chronicle, position: int) -> Pairs:
    entry = chronicle.entries[position]
    parents = entry.parents if entry.parents is not None else range(position)[-1:]
    texts = {v.LABEL: entry.label, v.COMMENT: entry.message, HISTORY("branch"): entry.branch}
    texts |= {HISTORY("prefixes"): json.dumps(chronicle.prefixes, sort_keys=True), HISTORY("model"): chronicle.name}
    texts[HISTORY("firstParent")] = iri_value(graph_name(chronicle.entries[parents[0]])) if len(parents) > 1 else None
    times = {_GENERATED: entry.recorded or entry.valid_from, _VALID: entry.valid_from}
    return [
        (v.TYPE, PROV("Entity")),
        *((predicate, literal(time_stamp(moment), "", v.xsd("dateTime"))) for predicate, moment in times.items()),
        *((predicate, literal(text)) for predicate, text in texts.items() if text),
        *((_REVISION_OF, graph_name(chronicle.entries[parent])) for parent in parents),
        *[(_ATTRIBUTED, iri(f"urn:ontotrail:agent:{quote(entry.author, safe='')}"))] * bool(entry.author),
    ]


def corrections(wanted: set[str], found: set[str]) -> Pairs:
    """What it takes to get from a graph as it is read back to the version itself."""
    differences = {HISTORY("lacks"): wanted - found, HISTORY("adds"): found - wanted}
    quads = {key: write_lines(StatementSet(texts), with_graphs=True) for key, texts in differences.items() if texts}
    return [(HISTORY("checksum"), literal(checksum(wanted))), *((key, literal(text)) for key, text in quads.items())]


def record_lines(entry: Entry, pairs: Pairs) -> str:
    lines = [f"{graph_name(entry)} {predicate} {value} .\n" for predicate, value in pairs]
    for agent in (value for predicate, value in pairs if predicate == _ATTRIBUTED):
        lines += [f"{agent} {v.TYPE} {PROV('Agent')} .\n", f"{agent} {v.LABEL} {literal(entry.author)} .\n"]
    return "".join(lines)


def facts_in(lines: bytes) -> Facts:
    facts: Facts = defaultdict(lambda: defaultdict(list))
    for text in sorted(statements_in(lines)):
        subject, predicate, value = text.split(" ", 2)
        if subject[0] == "<" and value[0] in '<"':
            facts[subject][predicate].append(value)
    return facts


def text_of(record: Mapping[str, list[str]], predicate: str) -> str:
    return next(map(lexical, record.get(predicate, ())), "")


def _entry(name: str, facts: Facts, order: list[str]) -> Entry:
    record = facts[name]
    try:
        recorded = moment_of(text_of(record, _GENERATED))
        valid_from = moment_of(text_of(record, _VALID) or recorded)
    except OntotrailError as error:
        raise ReadError(f"in the record of {name}, {error}") from None
    first = iri(text_of(record, HISTORY("firstParent")))
    parents = tuple(order.index(each) for each in sorted(record[_REVISION_OF], key=first.__ne__) if each in order)
    author = next((text_of(facts[agent], v.LABEL) or lexical(agent) for agent in record[_ATTRIBUTED]), "")
    label, origin = text_of(record, v.LABEL) or None, iri_value(name)
    number = label or re.split("[:/#]", origin)[-1][:12]
    details = text_of(record, v.COMMENT), author, recorded, origin, parents or None
    return Entry(number, valid_from, label, *details, text_of(record, HISTORY("branch")) or MAIN)


def chronicle_from(facts: Facts, graph: Callable[[str], bytes], name: str) -> Chronicle:
    """`graph` gives the N-Triples of a named graph."""
    dated = sorted((text_of(record, _GENERATED), each) for each, record in facts.items() if record.get(_GENERATED))
    versions = {each: facts[each][_REVISION_OF] for _, each in dated}
    if not versions:
        raise ReadError("no graph in it has a prov:generatedAtTime")
    sorter: TopologicalSorter[str] = TopologicalSorter({each: [] for each in versions})
    for each, parents in versions.items():
        sorter.add(each, *(parent for parent in parents if parent in versions))
    try:
        order = list(sorter.static_order())
    except CycleError as error:
        raise ReadError(f"{error.args[1][0]} is a revision of itself") from None

    def statements_at(position: int) -> set[str]:
        record = facts[order[position]]
        adds, lacks = (statements_in(text_of(record, HISTORY(key)).encode()) for key in ("adds", "lacks"))
        found = statements_in(graph(order[position])) - adds | lacks
        if text_of(record, HISTORY("checksum")) not in ("", checksum(found)):
            raise ReadError(f"the graph {order[position]} was changed after it was written")
        return found

    last = facts[order[-1]]
    entries = [_entry(each, facts, order) for each in order]
    return Chronicle(text_of(last, HISTORY("model")) or name, entries, statements_at, _prefixes(last))


def _prefixes(record: Mapping[str, list[str]]) -> dict[str, str]:
    try:
        return {
            prefix: space
            for prefix, space in json.loads(text_of(record, HISTORY("prefixes"))).items()
            if isinstance(space, str)
        }
    except (ValueError, AttributeError, RecursionError):
        return {}


def with_known_parents(pairs: Pairs, known: Mapping[str, list[str]]) -> Pairs:
    """Publishing one version again must not cut it off from those that were published with it."""
    has_parents = any(predicate == _REVISION_OF for predicate, _ in pairs)
    return pairs + ([] if has_parents else [(_REVISION_OF, parent) for parent in known.get(_REVISION_OF, ())])


def is_recorded(pairs: Pairs, known: Mapping[str, list[str]]) -> bool:
    def meaning(predicate: str, value: str) -> object:
        return predicate, moment_of(lexical(value)) if predicate in (_GENERATED, _VALID) else value

    there = {meaning(predicate, value) for predicate, values in known.items() for value in values}
    return there.issuperset(meaning(*pair) for pair in pairs) and bool(known.get(v.LABEL)) <= (v.LABEL in dict(pairs))
