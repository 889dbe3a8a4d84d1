"""Every form of history document, by name."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...errors import ConversionError, OntotrailError, ReadError
from ...owl_s_t.document import read_owl_s_t, write_owl_s_t
from ...progress import Progress, silent
from ...store.records import Version
from ...store.store import Store
from ...syntax import xml_text
from ...syntax.archives import load, unpack
from ...syntax.charsets import decode
from ...temporal_tags.reader import read_tags
from ...temporal_tags.writer import write_tags
from ..lifeline import Lifeline
from .chronicle import Chronicle, chronicle_of
from .trig import read_trig, write_trig


class Form(NamedTuple):
    title: str
    extension: str
    write: Callable[[Chronicle], bytes]
    read: Callable[[bytes, str], Chronicle]
    # Whether it holds one branch, and not the whole graph of versions.
    is_linear: bool = True


FORMS = {
    "trig": Form("TriG with PROV-O", ".trig", write_trig, read_trig, is_linear=False),
    "tags": Form("Temporal-tagged OWL", ".towl", write_tags, read_tags),
    "owl-s-t": Form("OWL-S(T)", ".owlst", write_owl_s_t, read_owl_s_t),
}


def form_named(name: str) -> Form:
    if name not in FORMS:
        raise OntotrailError(f"there is no form {name!r}; choose from {', '.join(FORMS)}")
    return FORMS[name]


def written(chronicle: Chronicle, form: Form, progress: Progress = silent) -> bytes:
    """Every version is read back before the document counts."""
    progress("Writing", None)
    data = form.write(chronicle)
    again = form.read(data, chronicle.name)
    positions = {entry.origin or entry.number: position for position, entry in enumerate(again.entries)}
    for position, entry in enumerate(chronicle.entries):
        progress("Reading it back", position / len(chronicle.entries))
        found = again.statements_at(positions[entry.origin or entry.number])
        if wrong := found ^ chronicle.statements_at(position):
            raise ConversionError(f"{form.title} cannot carry version {entry.number}, because of {min(wrong)[:300]}")
    return data


def exported(store: Store, model: int, form: Form, last: Version | None = None, progress: Progress = silent) -> bytes:
    """Up to `last`. Without it, the current branch, or every version if the form can hold them."""
    graph = store.graph(store.catalogue.model_with_key(model))
    line = Lifeline(store, graph, last).saves
    versions = line if form.is_linear else graph.ancestry(last) if last else list(graph.versions.values())
    return written(chronicle_of(store, versions), form, progress)


def _form_of(data: bytes) -> Form:
    text = decode(unpack(data), [])
    root = xml_text.root_element(text)
    if root is None or b"xmlns" not in root.attributes:
        return FORMS["trig"]
    if re.search(rb"<history:Version [^<]*instant=", text):
        return FORMS["owl-s-t"]
    if re.search(rb"""<[^<>]*:validity\s*=\s*["']|<history:Version """, text, re.IGNORECASE):
        return FORMS["tags"]
    return FORMS["owl-s-t"]


def read_chronicle(path: Path) -> Chronicle:
    """The content decides the form."""

    def statements_at(position: int) -> set[str]:
        try:
            return chronicle.statements_at(position)
        except ReadError as error:
            raise error.in_file(f"{path}, version {chronicle.entries[position].number}") from None

    data = load(path)
    try:
        if not data.strip():
            raise ReadError("the file is empty")
        chronicle = _form_of(data).read(data, path.stem)
    except ReadError as error:
        raise error.in_file(str(path)) from None
    return replace(chronicle, statements_at=statements_at)
