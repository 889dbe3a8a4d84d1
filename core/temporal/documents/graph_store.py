"""Publishes versions to a SPARQL 1.1 Graph Store, and reads them back.

A version is a graph, its record is a second, and a third lists the records. A record is sent last, so a version
that has one is whole.
"""

from __future__ import annotations

import base64
from typing import NamedTuple
from urllib.parse import quote, unquote, urlencode, urlsplit

from ...errors import NotFoundError, ReadError
from ...model.terms import iri, iri_value
from ...network import StatusError, request
from ...phrases import counted
from ...progress import Progress, silent
from ...syntax.read import read_quietly
from . import provenance
from .chronicle import Chronicle
from .xml_pieces import HISTORY

_CONTENTS, _HAS_RECORD = HISTORY("contents"), HISTORY("hasRecord")
_OF_CONTENT = tuple(map(HISTORY, ("checksum", "lacks", "adds")))


class Published(NamedTuple):
    sent: int
    present: int

    def __str__(self) -> str:
        return f"Sent {counted(self.sent, 'version')}{f'; {self.present:,} were there already' * bool(self.present)}."


class GraphStore:
    def __init__(self, url: str, token: str | None = None, progress: Progress = silent) -> None:
        """A user's name and password may be part of the URL."""
        parts, self._progress = urlsplit(url), progress
        credentials, _, host = parts.netloc.rpartition("@")
        self.url = parts._replace(netloc=host, fragment="").geturl()
        basic = f"Basic {base64.b64encode(unquote(credentials).encode()).decode()}" if credentials else None
        self._headers = {"Authorization": value} if (value := f"Bearer {token}" if token else basic) else {}

    def _call(self, method: str, graph: str, body: str | None = None) -> bytes | None:
        url = f"{self.url}{'&' if '?' in self.url else '?'}{urlencode({'graph': iri_value(graph)})}"
        headers = {"Accept": "application/n-triples, text/turtle;q=0.9", "Content-Type": "text/turtle; charset=utf-8"}
        try:
            return request(
                url, self._progress, method, headers | self._headers, None if body is None else body.encode()
            )
        except StatusError as error:
            if error.status == 404 and body is None:
                return None
            raise

    def _get(self, graph: str) -> bytes:
        data = self._call("GET", graph) or b""
        try:
            if data.strip():
                read_quietly(data, self.url)
        except ReadError as error:
            raise ReadError(
                f"its answer for {graph} is not RDF ({error.cause}); is this a Graph Store?", file=self.url
            ) from None
        return data

    def _records(self, model: str | None = None) -> dict[str, list[str]]:
        """The names of the record graphs, by model."""
        facts = provenance.facts_in(self._get(_CONTENTS))
        models = {unquote(iri_value(each).rpartition(":")[2]): found[_HAS_RECORD] for each, found in facts.items()}
        return {name: records for name, records in models.items() if model in (None, name)}

    def publish(self, chronicle: Chronicle) -> Published:
        writer, sent, listed = provenance.GraphWriter(), 0, self._records().get(chronicle.name, [])
        for position, entry in enumerate(chronicle.entries):
            self._progress(f"Publishing {entry.number}", position / len(chronicle.entries))
            graph = provenance.graph_name(entry)
            record = iri(f"{iri_value(graph)}#record")
            known = provenance.facts_in(self._get(record))[graph]
            content = [(key, value) for key in _OF_CONTENT for value in known[key]]
            statements = chronicle.statements_at(position)
            if not content or (statements and self._call("HEAD", graph) is None):
                self._call("PUT", graph, writer.lines(statements, position))
                # Stores respell literals, such as an xsd:int as an xsd:integer.
                content = provenance.corrections(statements, provenance.statements_in(self._get(graph)))
                sent, known = sent + 1, {}
            pairs = provenance.record_of(chronicle, position)
            if not provenance.is_recorded(pairs, known):
                self._call(
                    "PUT", record, provenance.record_lines(entry, provenance.with_known_parents(pairs, known) + content)
                )
            if record not in listed:
                model = iri(f"{HISTORY.iri}model:{quote(chronicle.name, safe='')}")
                self._call("POST", _CONTENTS, f"{model} {_HAS_RECORD} {record} .\n")
        return Published(sent, len(chronicle.entries) - sent)

    def chronicle(self, model: str | None = None) -> Chronicle:
        models = self._records(model)
        if len(models) != 1:
            names = ", ".join(map(repr, self._records()))
            raise NotFoundError(
                f"{self.url}: " + (f"say which model is meant: {names}" if names else "nothing was published there")
            )
        ((name, records),) = models.items()
        facts = provenance.facts_in(b"")
        for record in records:
            facts |= provenance.facts_in(self._get(record))
        return provenance.chronicle_from(facts, lambda graph: self._call("GET", graph) or b"", name)
