"""The grades that a project sets for itself, in the table `[grades]` of its settings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.facts import subjects
from ..model.statement import Anonymous, parse
from ..model.terms import iri, is_iri
from ..model.types import Iri, StatementText
from ..modules.settings import SETTINGS_FILE, SettingsFile
from . import impacts
from .changes import Change, ChangeKind, Grade, Impact

_GRADES = list(Grade)
_WARNINGS = "shape-warnings"
_OBO_ID = re.compile(r"([A-Z][A-Za-z0-9]*):([0-9]+)")
_WHOLE_IRI = re.compile(r"(?:[a-z][a-z0-9+.-]*://|urn:)[^\s<>]+")
_KNOWN_PREFIXES = v.COMMON_PREFIXES | {"sh": v.sh.iri}
# These take in all that is said of an entity, so no one property speaks for them.
_OF_WHOLE_ENTITIES = frozenset(
    map(ChangeKind, ("created", "deleted", "deprecated", "revived", "merged", "split", "renamed", "namespace-moved"))
)


@dataclass(frozen=True)
class GradeRules:
    """What one settings file says of grades."""

    kinds: Mapping[ChangeKind, Grade] = field(default_factory=dict)
    properties: Mapping[Iri, Grade] = field(default_factory=dict)
    # For a shape that newly gives a result of less than a violation.
    shape_warnings: Grade | None = None
    file: str = field(default=SETTINGS_FILE, compare=False)

    def grade(self, change: Change) -> Grade:
        grade = self.kinds.get(change.kind, change.impact.grade)
        if self.shape_warnings and change.impact is impacts.SHAPE_WARNS:
            grade = self.shape_warnings
        if change.is_guessed_rename:
            return min(grade, self._grade_as_deletion(change), key=_GRADES.index)
        if not self.properties or change.kind in _OF_WHOLE_ENTITIES:
            return grade
        grades = []
        for edit in change.edits:
            for statement in filter(None, edit):
                listed = [self.properties[each] for each in _properties_of(statement) if each in self.properties]
                grades += listed or [grade]
        return min(grades, key=_GRADES.index, default=grade)

    def _grade_as_deletion(self, change: Change) -> Grade:
        """A guess may be wrong, so it must not get past a gate that the deletion of the old entity would fail."""
        assert change.rename
        own = [change.rename.old]
        if any(subjects(edit.old) != own for edit in change.edits if edit.old):
            # Other entities would have lost these statements, which the grade for deletions does not cover.
            return change.impact.grade
        return self.kinds.get(ChangeKind.DELETED, change.impact.grade)


@dataclass(frozen=True)
class Overrides:
    """The rules of both sides. The graver grade counts, so that a branch cannot lower the bar that it is judged by."""

    old: GradeRules = field(default_factory=GradeRules)
    new: GradeRules = field(default_factory=GradeRules)
    # Why some settings could not be used.
    faults: Sequence[str] = ()

    def __bool__(self) -> bool:
        return self.old != GradeRules() or self.new != GradeRules()

    def apply(self, changes: Iterable[Change]) -> None:
        for change in changes:
            rules = min(self.old, self.new, key=lambda rules: _GRADES.index(rules.grade(change)))
            grade, usual = rules.grade(change), change.impact
            if grade is not usual.grade and change.overridden is None:
                change.overridden = usual
                change.impact = Impact(grade, f"{rules.file} says so; otherwise it is {usual.grade}: {usual.reason}")
                change.summary += f" (overridden, otherwise {usual.grade})"

    def remarks(self) -> list[str]:
        if self.old == self.new:
            return list(self.faults)
        return [
            *self.faults,
            "the two sides' settings differ in [grades], so each change has the graver of its two grades",
        ]


def read_rules(settings: SettingsFile | None, prefixes: Mapping[str, str]) -> GradeRules:
    """Raises ReadError for any entry that would do nothing, since a gate may depend on it."""
    if settings is None:
        return GradeRules()
    table = settings.table("grades")
    reader = _Reader(settings.name, {**_KNOWN_PREFIXES, **prefixes})
    for key in table:
        if key not in ("kinds", "properties", _WARNINGS):
            raise reader.error(
                f"`{key}` is no part of [grades], which has [grades.kinds], [grades.properties] and {_WARNINGS}"
            )
    return GradeRules(
        kinds={reader.kind(key): grade for key, grade in reader.grades(table, "kinds").items()},
        properties={reader.property(key): grade for key, grade in reader.grades(table, "properties").items()},
        shape_warnings=reader.grade(_WARNINGS, table[_WARNINGS]) if _WARNINGS in table else None,
        file=settings.short_name,
    )


class _Reader:
    def __init__(self, file: str, prefixes: Mapping[str, str]) -> None:
        self._file = file
        self._prefixes = prefixes

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, file=self._file)

    def grades(self, table: Mapping[str, Any], name: str) -> dict[str, Grade]:
        entries = table.get(name, {})
        if not isinstance(entries, dict):
            raise self.error(f"`{name}` must be a table, which starts with the line [grades.{name}]")
        return {key: self.grade(key, value) for key, value in entries.items()}

    def grade(self, key: str, value: object) -> Grade:
        if value not in _GRADES:
            raise self.error(f'in [grades], `{key}` must be "breaking", "compatible" or "editorial", and is {value!r}')
        return Grade(str(value))

    def kind(self, key: str) -> ChangeKind:
        kinds = list(map(str, ChangeKind))
        if key in kinds:
            return ChangeKind(key)
        close = get_close_matches(key, kinds, 1)
        hint = f"did you mean `{close[0]}`?" if close else f"the kinds are {', '.join(kinds)}"
        raise self.error(f"in [grades.kinds], `{key}` is no kind of change; {hint}")

    def property(self, key: str) -> Iri:
        name = key.removeprefix("<").removesuffix(">")
        prefix, colon, local = name.partition(":")
        if _WHOLE_IRI.fullmatch(name):
            return iri(name)
        if match := _OBO_ID.fullmatch(name):
            return v.obo(f"{match[1]}_{match[2]}")
        if colon and prefix in self._prefixes:
            return iri(self._prefixes[prefix] + local)
        raise self.error(f"in [grades.properties], `{key}` is no IRI, and has no prefix that the ontology declares")


def _properties_of(statement: StatementText) -> list[Iri]:
    """Returns a statement's predicate, and the property that its restriction or its property shape is on."""
    predicate = predicate_of(statement)
    if predicate is None:
        return []
    pair = parse(statement).pair
    if pair is None or not isinstance(pair.value, Anonymous):
        return [predicate]
    return [predicate, *filter(is_iri, pair.value.values(v.ON_PROPERTY) + pair.value.values(v.sh("path")))]
