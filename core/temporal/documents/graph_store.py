"""Publishes versions to a SPARQL 1.1 Graph Store, and reads them back.

A version is a graph, its record is a second, and a third lists the records. A record is sent last, so a version
that has one is whole.
"""

from __future__ import annotations

import base64
import logging
from http import HTTPStatus
from typing import NamedTuple
from urllib.parse import quote, unquote, urlencode, urlsplit

from ...errors import NotFoundError, OntotrailError, ReadError
from ...model.terms import iri, iri_value
from ...model.types import Iri
from ...network import StatusError, request
from ...phrases import counted
from ...progress import Progress, silent
from ...syntax.read import read_quietly
from . import provenance
from .chronicle import Chronicle
from .named_graphs import GraphWriter, statements_in
from .xml_pieces import HISTORY

_CONTENTS = HISTORY("contents")
_HAS_RECORD = HISTORY("hasRecord")
_HEADERS = {"Accept": "application/n-triples, text/turtle;q=0.9", "Content-Type": "text/turtle; charset=utf-8"}
_log = logging.getLogger(__name__)


class Published(NamedTuple):
    """How many versions were sent, and how many the store had already."""

    sent: int
    present: int

    def __str__(self) -> str:
        text = f"Sent {counted(self.sent, 'version')}"
        if self.present:
            text += f"; {self.present:,} were there already"
        return f"{text}."


class GraphStore:
    """A store at a URL, which may hold a user's name and password. A token outranks those."""

    def __init__(self, url: str, token: str | None = None, progress: Progress = silent) -> None:
        try:
            parts = urlsplit(url)
        except ValueError:
            # The text is not repeated, since it may hold a password.
            raise OntotrailError("the address of the graph store is not a URL") from None
        credentials, _, host = parts.netloc.rpartition("@")
        self.url = parts._replace(netloc=host, fragment="").geturl()
        self._progress = progress
        self._headers = dict(_HEADERS)
        if token:
            self._headers["Authorization"] = f"Bearer {token}"
        elif credentials:
            encoded = base64.b64encode(unquote(credentials).encode()).decode()
            self._headers["Authorization"] = f"Basic {encoded}"

    def publish(self, chronicle: Chronicle) -> Published:
        """Sends the versions and records that the store lacks."""
        writer = GraphWriter()
        listed = self._records_by_model().get(chronicle.name, [])
        model = iri(f"{HISTORY.iri}model:{quote(chronicle.name, safe='')}")
        sent = 0
        for position, entry in enumerate(chronicle.entries):
            self._progress(f"Publishing {entry.number}", position / len(chronicle.entries))
            record = iri(f"{iri_value(provenance.graph_name(entry))}#record")
            if self._publish_version(chronicle, position, record, writer):
                sent += 1
            if record not in listed:
                self._call("POST", _CONTENTS, f"{model} {_HAS_RECORD} {record} .\n")
        _log.info("published %d versions of %s", sent, chronicle.name)
        return Published(sent, len(chronicle.entries) - sent)

    def _publish_version(self, chronicle: Chronicle, position: int, record: Iri, writer: GraphWriter) -> bool:
        """Brings one version and its record up to date, and tells whether the version itself was sent."""
        entry = chronicle.entries[position]
        graph = provenance.graph_name(entry)
        statements = chronicle.statements_at(position)
        known = provenance.facts_in(self._get(record))[graph]
        corrections = provenance.corrections_in(known)
        # A store need not keep an empty graph.
        must_send = not corrections or (bool(statements) and self._call("HEAD", graph) is None)
        if must_send:
            self._call("PUT", graph, writer.lines(statements, position))
            # Stores respell literals, such as an xsd:int as an xsd:integer.
            corrections = provenance.corrections(statements, statements_in(self._get(graph)))
            known = {}
        pairs = provenance.record_of(chronicle, position)
        if not provenance.is_recorded(pairs, known):
            pairs = provenance.with_known_parents(pairs, known)
            self._call("PUT", record, provenance.record_lines(entry, pairs + corrections))
        return must_send

    def chronicle(self, model: str | None = None) -> Chronicle:
        """Reads the history of a model. With no name, the store must hold only one."""
        published = self._records_by_model()
        if not published:
            raise NotFoundError(f"{self.url}: nothing was published there")
        matching = [name for name in published if model in (None, name)]
        if len(matching) != 1:
            raise NotFoundError(f"{self.url}: say which model is meant: {', '.join(map(repr, published))}")
        (name,) = matching
        facts = provenance.facts_in(b"")
        for record in published[name]:
            facts |= provenance.facts_in(self._get(record))
        return provenance.chronicle_from(facts, lambda graph: self._call("GET", graph) or b"", name)

    def _records_by_model(self) -> dict[str, list[Iri]]:
        records = {}
        for model, values in provenance.facts_in(self._get(_CONTENTS)).items():
            name = unquote(iri_value(model).rpartition(":")[2])
            records[name] = list(map(Iri, values[_HAS_RECORD]))
        return records

    def _get(self, graph: Iri) -> bytes:
        """Returns a graph that is checked to be RDF, or nothing if the store lacks it."""
        data = self._call("GET", graph) or b""
        try:
            if data.strip():
                read_quietly(data, self.url)
        except ReadError as error:
            cause = f"its answer for {graph} is not RDF ({error.cause}); is this a Graph Store?"
            raise ReadError(cause, file=self.url) from None
        return data

    def _call(self, method: str, graph: Iri, body: str | None = None) -> bytes | None:
        """Makes one request about a graph. A read of a graph that is not there gives None."""
        separator = "&" if "?" in self.url else "?"
        url = self.url + separator + urlencode({"graph": iri_value(graph)})
        data = None if body is None else body.encode()
        try:
            return request(url, self._progress, method, self._headers, data)
        except StatusError as error:
            if error.status == HTTPStatus.NOT_FOUND and body is None:
                return None
            raise
