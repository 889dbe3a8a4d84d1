"""What each file of a model says, kept once however many versions hold the file."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pyroaring import BitMap

from ..errors import ReadError
from ..model.modules import Module
from .compression import pack, pack_json, unpack, unpack_json
from .database import Database
from .documents import digest
from .index import StatementIndex
from .snapshot import Snapshot


def reading_id(checksum: str, base: str | None) -> str:
    """Names what a document says when its relative IRIs are resolved against a base."""
    return digest(f"{checksum} {base}".encode()) if base else checksum


class ModuleIndex:
    """The modules of one model, by their reading ids."""

    def __init__(self, database: Database, model: int, index: StatementIndex) -> None:
        self._database = database
        self._model_key = model
        self._index = index

    def find(self, id_: str, path: str) -> Module | None:
        """Returns a module that has been read before, as it is at `path`."""
        module = self._index.modules.get(id_) or self._load(id_)
        if module is None or module.path == path:
            return module
        self._index.modules[id_] = module.at(path)
        return self._index.modules[id_]

    def add(self, id_: str, module: Module) -> None:
        """Stores a module, unless it is known. A broken one is kept without its stand-in. Call it inside a write."""
        if self.find(id_, module.path):
            return
        numbers = BitMap()
        details: dict[str, Any] = {"checksum": module.checksum}
        if module.fault:
            details["fault"] = [module.fault.cause, module.fault.line, module.fault.column]
        else:
            numbers = self._index.add(module.ontology.for_index())
            details |= {
                "syntax": module.syntax,
                "names": module.names,
                "imports": module.imports,
                "problems": module.problems,
                "findings": module.findings,
                "prefixes": module.ontology.prefixes,
                "identifiers": {**module.ontology.identifiers},
            }
        self._database.insert(
            "module", model=self._model_key, id=id_, statements=pack(numbers.serialize()), details=pack_json(details)
        )

    def _load(self, id_: str) -> Module | None:
        sql = "SELECT statements, details FROM module WHERE model = ? AND id = ?"
        rows = self._database.rows(sql, self._model_key, id_)
        if not rows or not self._index.catch_up():
            return None
        numbers, details = BitMap.deserialize(unpack(rows[0][0])), unpack_json(rows[0][1])
        ontology = Snapshot(self._index, numbers, BitMap(), details.get("prefixes", {}))
        module = Module(path="", checksum=details["checksum"], reading_id=id_, ontology=ontology)
        if "fault" in details:
            return replace(module, fault=ReadError(*details["fault"]))
        ontology.identifiers = details["identifiers"]
        return replace(
            module,
            syntax=details["syntax"],
            names=details["names"],
            imports=details["imports"],
            problems=[(line, message) for line, message in details["problems"]],
            findings=details.get("findings"),
        )
