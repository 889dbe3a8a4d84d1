"""Imports a file of services or ratings, whole or not at all. Its content decides how it is read."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from ..store.records import Model
from ..store.store import Store
from ..syntax.archives import load, unpack
from ..syntax.charsets import decode
from ..syntax.read import read_quietly
from ..syntax.reading import Problem
from ..syntax.xml_tree import XmlTree
from .from_csv import take_sheet
from .from_descriptions import take_profiles, take_uddi
from .publisher import NewService, publishing
from .sheets import Sheet

_RDF = re.compile(rb"(?:\s+|#[^\n]*)*+(?:[<{\[]|@(?:prefix|base)|(?i:prefix|base)[\s(:]|Ontology[(:]|_:)")


class Taken(NamedTuple):
    outcome: str
    notes: list[str]


def import_services(
    store: Store, model: Model, path: Path, category: str = "", registry: str = "", *, day_first: bool | None = None
) -> Taken:
    """`category` and `registry` are for the services that name none."""
    data, file, defaults = load(path), str(path), NewService("", category, registry)
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
        raise ReadError("this is a workbook; save the sheet as CSV first", file=file)
    problems: list[Problem] = []
    try:
        text = decode(data := unpack(data), problems)
    except ReadError as error:
        raise error.in_file(file) from None
    with publishing(store, model) as publisher:
        if not _RDF.match(text):
            notes = take_sheet(Sheet(data, file, day_first=day_first), publisher, defaults)
        elif re.search(rb"<(?:[\w.-]+:)?businessService[\s/>]", text):
            notes = take_uddi(XmlTree(data, file), publisher, defaults)
        else:
            notes = take_profiles(read_quietly(data, file), file, publisher, defaults)
    return Taken(str(publisher), [*map(str, problems), *notes])
