"""One file of an ontology that has several."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import ReadError

if TYPE_CHECKING:
    from .ontology import Ontology

# The warnings of a syntax's reader, the punned entities, and the statements outside OWL 2 DL, as JSON can hold them.
Findings: TypeAlias = Sequence[Any]


@dataclass(frozen=True)
class Module:
    """What one file says. The whole ontology is the union of its modules' statements."""

    # From the top of the folder, with forward slashes.
    path: str
    # Of the file's bytes.
    checksum: str
    # Equal for two modules whose statements were read from the same bytes with the same base IRI.
    reading_id: str
    # Its own statements. Ask the whole ontology for labels and hierarchy.
    ontology: Ontology
    # The value of a `Syntax`.
    syntax: str = "turtle"
    # The IRIs by which it can be imported, and those that it imports.
    names: Sequence[str] = ()
    imports: Sequence[str] = ()
    # The modules that those imports lead to, by path.
    imported_paths: Sequence[str] = ()
    # The line and the text of each warning.
    problems: Sequence[tuple[int | None, str]] = ()
    # What those came from, as `Reading.findings` has it.
    findings: Findings | None = None
    # Why the file cannot be read. It then shows the statements of a stand-in, or none.
    fault: ReadError | None = None
    # The bytes of a file that cannot be read, which may still show what terms it holds.
    data: bytes = field(default=b"", repr=False)

    @property
    def file_name(self) -> str:
        return PurePosixPath(self.path).name

    @property
    def gap(self) -> str:
        """Says what an answer about the whole had to do without, if the file cannot be read."""
        place = f"{self.path}, line {self.fault.line}," if self.fault and self.fault.line else self.path
        outcome = "is taken as it last was" if self.ontology.size else "is left out"
        return f"{place} cannot be read, so that file {outcome}"

    def at(self, path: str) -> Module:
        """Returns the same file as it is at another path."""
        if path == self.path:
            return self
        return replace(self, path=path, fault=self.fault.in_file(path) if self.fault else None)

    def showing(self, stand_in: Module) -> Module:
        """Returns this broken module with the statements of another state of its file."""
        return replace(
            self,
            reading_id=stand_in.reading_id,
            ontology=stand_in.ontology,
            syntax=stand_in.syntax,
            names=stand_in.names,
            imports=stand_in.imports,
        )


def with_stand_ins(modules: Sequence[Module], others: Sequence[Module]) -> list[Module]:
    """Lets each broken module show what its file says among `others`, so that its terms do not seem deleted."""
    own_paths = {module.path for module in modules}
    shown = []
    for module in modules:
        stand_in = None
        if module.fault:
            stand_in = _same_file_among(module, others, own_paths)
        shown.append(module.showing(stand_in) if stand_in else module)
    return shown


def _same_file_among(module: Module, others: Sequence[Module], own_paths: set[str]) -> Module | None:
    """Finds the file by its bytes, else by its path, else by its name in a folder that it has left."""
    same_bytes = [other for other in others if other.checksum == module.checksum]
    same_path = [other for other in others if other.path == module.path]
    moved = [other for other in others if other.file_name == module.file_name and other.path not in own_paths]
    if len({other.path for other in moved}) > 1:
        moved = []
    for candidate in (*same_bytes, *same_path, *moved):
        is_same_file = candidate.path == module.path or candidate.path not in own_paths
        if is_same_file and candidate.ontology.size:
            return candidate
    return None
