"""The answers to a query, and the forms that they are written in."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pyoxigraph as ox

from ..errors import OntotrailError
from ..model.names import Names, one_line
from ..model.terms import iri_value, lexical, literal, literal_parts
from ..phrases import counted, listed
from ..spreadsheets import table_text
from ..store.records import Version
from ..temporal.presence import positions, runs

# Terms in the spelling of N-Triples. None is unbound.
Row = tuple[str | None, ...]
TRIPLE = ("subject", "predicate", "object")


@dataclass(frozen=True)
class Answers:
    variables: tuple[str, ...] = ()
    rows: list[Row] = field(default_factory=list)
    # The answer of an ASK.
    boolean: bool | None = None
    is_graph: bool = False
    # For each row, the mask of the versions in which it holds.
    masks: list[int] | None = None
    versions: Sequence[Version] = ()
    # What to call the versions, where their own names will not do.
    titles: Sequence[str] = ()
    # Whether there were more rows than were asked for.
    is_cut: bool = False
    notes: tuple[str, ...] = ()
    # Whether the request was an insert.
    has_written: bool = False

    def column_name(self, wanted: str) -> str:
        """One that the query does not use."""
        return self.column_name(f"_{wanted}") if wanted in self.variables else wanted

    def holding(self, position: int) -> list[Version]:
        return [self.versions[each] for each in positions(self.masks[position])] if self.masks else []

    def stretches(self, mask: int) -> str:
        def title(position: int) -> str:
            return self.titles[position] if self.titles else self.versions[position].name

        return listed([" – ".join(dict.fromkeys([title(start), title(end - 1)])) for start, end in runs(mask)], 5)

    def with_versions(self) -> Answers:
        """With the masks as two more columns: in words, and as the starts of ids."""
        if self.masks is None:
            return self
        ids = [version.id[:10] for version in self.versions]
        told = {
            mask: (literal(self.stretches(mask)), literal(" ".join(ids[n] for n in positions(mask))))
            for mask in set(self.masks)
        }
        variables = (*self.variables, self.column_name("holds"), self.column_name("versions"))
        return replace(
            self,
            variables=variables,
            rows=[(*row, *told[m]) for row, m in zip(self.rows, self.masks, strict=True)],
            masks=None,
        )

    @property
    def caption(self) -> str:
        if self.boolean is not None:
            return "Yes" if self.boolean else "No"
        return f"{'The first ' * self.is_cut}{counted(len(self.rows), 'answer')}"


def shown(term: str | None, names: Names) -> str:
    if term is None or term[0] == "_":
        return term or ""
    return names(term) if term[0] == "<" else one_line(lexical(term))


def _binding(term: str) -> dict[str, str]:
    if term[0] != '"':
        return {"type": "uri", "value": iri_value(term)} if term[0] == "<" else {"type": "bnode", "value": term[2:]}
    text, language, datatype = literal_parts(term)
    marks = {"xml:lang": language} if language else {"datatype": iri_value(datatype)} if datatype else {}
    return {"type": "literal", "value": text, **marks}


def results_json(answers: Answers) -> dict[str, Any]:
    if answers.boolean is not None:
        return {"head": {}, "boolean": answers.boolean}
    table = answers.with_versions()
    bindings = [
        {name: _binding(term) for name, term in zip(table.variables, row, strict=True) if term} for row in table.rows
    ]
    return {"head": {"vars": list(table.variables)}, "results": {"bindings": bindings}}


def _xml(answers: Answers) -> str:
    results = ox.parse_query_results(json.dumps(results_json(answers)), ox.QueryResultsFormat.JSON)
    return (results.serialize(format=ox.QueryResultsFormat.XML) or b"").decode()


def _table(answers: Answers, spell: Callable[[str | None], str]) -> list[Sequence[str]]:
    table = answers.with_versions()
    if answers.boolean is not None:
        return [["answer"], [str(answers.boolean).lower()]]
    return [table.variables, *([spell(term) for term in row] for row in table.rows)]


def _plain(term: str | None) -> str:
    return term or "" if term is None or term[0] == "_" else lexical(term)


def _triples(answers: Answers) -> str:
    if not answers.is_graph:
        raise OntotrailError("only the answers of CONSTRUCT and DESCRIBE are triples")
    return "".join(f"{' '.join(map(str, row[:3]))} .\n" for row in answers.rows)


def _tsv(answers: Answers) -> str:
    header, *rows = _table(answers, lambda term: term or "")
    return "".join("\t".join(row) + "\n" for row in ([f"?{name}" for name in header], *rows))


WRITERS: dict[str, Callable[[Answers], str]] = {
    "json": lambda answers: json.dumps(results_json(answers)) + "\n",
    "csv": lambda answers: table_text(_table(answers, _plain)),
    "tsv": _tsv,
    "xml": _xml,
    "ntriples": _triples,
}


def text_table(answers: Answers, names: Names) -> str:
    if answers.boolean is not None:
        return f"{answers.caption}\n"
    rows = [row[: len(row) - (answers.masks is not None)] for row in _table(answers, lambda term: shown(term, names))]
    widths = [min(max(map(len, column)), 60) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
