"""Turns a folder of releases into a history, proposing their order, labels and dates."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from ..errors import OntotrailError, ReadError
from ..model import vocabulary as v
from ..model.names import one_line
from ..progress import Progress, part_of, silent
from ..store.store import Store
from ..syntax.read import read_file
from ..syntax.reading import EXTENSIONS
from .details import Details, Saved
from .save_file import save_file
from .transaction import transaction

_DATE = re.compile(r"(?<!\d)((?:19|20)\d\d)([-_./]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?!\d)")
_OBO_DATE = re.compile(r"(\d\d):(\d\d):(\d{4}) .*")
_NUMBER = re.compile(r"(?<![\d.])\d+(?:\.\d+)+(?:-?(?:alpha|beta|rc)\.?\d*)?|(?<=\bv)\d+\b", re.I)
_SERIAL = re.compile(r"^\d{1,3}[_\- ]+(?=.)")
_DATE_PREDICATES = (v.dcterms("issued"), v.dcterms("modified"), v.dcterms("date"), v.dc("date"), v.obo_in_owl("date"))
_LONGEST_LABEL = 24


@dataclass(frozen=True)
class Release:
    path: Path
    label: str
    date: datetime | None = None
    error: str | None = None


@dataclass
class _Clues:
    path: Path
    stem: str
    info: str = ""
    version_iri: str = ""
    dates: list[str] = field(default_factory=list)
    error: str | None = None

    @property
    def date(self) -> datetime | None:
        return next(filter(None, map(_date_in, [self.version_iri, self.info, self.stem, *self.dates])), None)


def _date_in(text: str) -> datetime | None:
    try:
        if match := _DATE.search(text):
            return datetime(int(match[1]), int(match[3]), int(match[4]), tzinfo=UTC)
        if match := _OBO_DATE.fullmatch(text):
            return datetime(int(match[3]), int(match[2]), int(match[1]), tzinfo=UTC)
    except ValueError:
        pass
    return None


def _version_in(text: str) -> str:
    match = _DATE.search(text) or _NUMBER.search(text)
    return match[0] if match else ""


def _natural(text: str) -> list[tuple[int, int, str]]:
    """Sorts 1.9 before 1.10, and 2.0-rc1 before 2.0."""
    parts = [part for part in re.findall(r"\d+|[^\W\d_]+", text.casefold()) if part != "v"]
    early = ("alpha", "beta", "rc")
    return [(3, int(p), "") if p.isdecimal() else (0 if p in early else 2, 0, p) for p in parts] + [(1, 0, "")]


def files_in(folder: Path) -> list[Path]:
    """Ontology files in a folder, or else one level down, as in `1.0/farm.owl`, `1.1/farm.owl`."""
    for pattern in ("*", "*/*"):
        found = [
            path
            for path in folder.glob(pattern)
            if path.suffix.lower() in EXTENSIONS
            and path.is_file()
            and not path.name.startswith("catalog-v")
            and not any(part.startswith(".") for part in path.relative_to(folder).parts)
        ]
        if found:
            return found
    raise OntotrailError(f"{folder}: there is no ontology file in this folder")


def _stem(path: Path) -> str:
    return Path(path.stem).stem if path.suffix.lower() in (".gz", ".zip") else path.stem


def _clues(path: Path, stem: str, progress: Progress) -> _Clues:
    try:
        header = read_file(path, progress=progress).header
    except ReadError as error:
        return _Clues(path, stem, error=str(error.in_file(path.name)))
    info = one_line(header.first(v.VERSION_INFO) or "")
    return _Clues(path, stem, info, header.first(v.VERSION_IRI) or "", header.all(*_DATE_PREDICATES))


def _distinct(values: Iterable[object]) -> bool:
    listed = list(values)
    return all(listed) and len(set(listed)) == len(listed)


def propose(paths: Sequence[Path], progress: Progress = silent) -> list[Release]:
    """Oldest first. Unreadable files come last, with the reason."""
    by_folder = not _distinct(map(_stem, paths)) and _distinct(path.parent for path in paths)
    found = [
        _clues(
            path, one_line(path.parent.name if by_folder else _stem(path)), part_of(progress, n, len(paths), path.name)
        )
        for n, path in enumerate(paths)
    ]
    clues = sorted((each for each in found if not each.error), key=lambda each: (_natural(each.stem), each.path))
    # Real files often carry a stale or placeholder version, so a source counts only if it tells all of them apart.
    sources: list[Callable[[_Clues], str]] = [
        lambda each: each.info if len(each.info) <= _LONGEST_LABEL else _version_in(each.info),
        lambda each: _version_in(each.version_iri.partition("://")[2].partition("/")[2]),
        lambda each: _version_in(_SERIAL.sub("", each.stem)),
        lambda each: _SERIAL.sub("", each.stem),
        lambda each: each.stem,
    ]
    label = next((source for source in sources if _distinct(map(source, clues))), lambda each: each.path.name)
    if _distinct(each.date for each in clues):
        clues.sort(key=lambda each: each.date or datetime.min)
    elif label in sources[:3] and not all(_SERIAL.match(each.stem) for each in clues):
        clues.sort(key=lambda each: _natural(label(each)))
    releases = [Release(each.path, label(each).lstrip("@"), each.date) for each in clues]
    return _without_stale_dates(releases) + [
        Release(each.path, each.stem, None, each.error) for each in found if each.error
    ]


def _without_stale_dates(releases: list[Release]) -> list[Release]:
    latest = None
    for position, release in enumerate(releases):
        if release.date and latest and release.date < latest:
            releases[position] = replace(release, date=None)
        latest = releases[position].date or latest
    return releases


def import_releases(
    store: Store, releases: Sequence[Release], model: str | None, progress: Progress = silent
) -> list[Saved]:
    """All or nothing. A release with no date takes that of a neighbour, so that time never runs backwards."""
    saved = []
    date = next((release.date for release in releases if release.date), None)
    with transaction(store):
        for position, release in enumerate(releases):
            date = release.date or date
            details = Details(release.path.name, release.label or None, valid_from=date)
            step = part_of(progress, position, len(releases), release.path.name)
            saved.append(save_file(store, release.path, model, details, step))
    return saved
