"""Runs steps as one transaction: a version of each model that they change, or nothing at all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import NamedTuple

from ..edit.documents import rewrite_to_draft
from ..edit.script import Step
from ..edit.steps import CONTENT_STEPS, by_step_name, call_step, find_step_name, run_step
from ..edit.working_file import WorkingFileMerges
from ..errors import EditError, OntotrailError
from ..history.details import Carried, Details, FileUpdate, Saved
from ..history.save import save, save_rewritten
from ..history.transaction import transaction
from ..hooks import Consent, SavePoint
from ..model.names import Names, one_line
from ..model.ontology import Ontology, StatementSet
from ..model.renderer import described
from ..modules.reading import read_content
from ..phrases import counted, listed, shortened
from ..progress import Progress, silent
from ..review.notes import answer_renames
from ..store.folder import checksum_of
from ..store.records import Version
from ..store.store import Store
from . import schema_primitives
from .annotation_sets import AnnotationSet, annotation_sets, require_fitting
from .lineage import script_metadata
from .links import link_of
from .locations import AllowedLocations, stem_of
from .open_schemas import OpenSchema, OpenSchemas
from .propagation import Propagation, warn_of_new_misfits

SCHEMA_STEPS = by_step_name(schema_primitives.PRIMITIVES)
_MOST_LINES = 200


@dataclass(frozen=True)
class ScriptOptions:
    """How a script is run."""

    reach: AllowedLocations
    # The model that a step means if its first argument names none.
    model: str | None = None
    details: Details = field(default_factory=Details)
    consent: Consent = Consent.RENAMES
    is_dry_run: bool = False


@dataclass
class ScriptOutcome:
    """What a script did, or after a dry run what it would do."""

    saved: list[Saved] = field(default_factory=list)
    carried: list[Carried] = field(default_factory=list)
    # What happened besides versions.
    notes: list[str] = field(default_factory=list)
    # The statements that came and went.
    preview: list[str] = field(default_factory=list)
    file_updates: list[FileUpdate] = field(default_factory=list)
    # The newest version of the model that the script is about, be it new or not.
    version: Version | None = None

    @property
    def warnings(self) -> list[str]:
        warnings = []
        for saved in self.saved:
            warnings += saved.warnings
        return warnings

    @property
    def report(self) -> str:
        summaries = [carried.summary for carried in self.carried]
        warnings = [f"warning: {warning}" for warning in self.warnings]
        return "\n".join([*self.preview, *self.notes, *summaries, *warnings]) or "Nothing changes."


class _Before(NamedTuple):
    """A model as it was before the script."""

    head: Version | None = None
    annotations: AnnotationSet | None = None


def apply(
    store: Store, steps: Sequence[Step], file: str, options: ScriptOptions, progress: Progress = silent
) -> ScriptOutcome:
    """Runs the steps of a script, saves what they changed, and carries it over. `file` names the script in errors."""
    moment = options.details.valid_from or datetime.now(UTC)
    details = replace(
        options.details,
        message=options.details.message or _message(steps),
        valid_from=moment,
        # A script may change a schema and its instances, so all are saved before any is carried over.
        skipped_hooks=(SavePoint.AFTER_SAVE,),
    )
    if store.is_checkout:
        details = replace(details, valid_from=options.details.valid_from)
        return _apply_in_checkout(store, steps, file, replace(options, details=details), progress)
    with transaction(store, is_dry_run=options.is_dry_run) as current:
        before = _models_before(store)
        schemas = OpenSchemas(store, options.model, options.reach, moment)
        for position, step in enumerate(steps):
            progress(step.name, position / len(steps))
            _run_step(schemas, step, file)

        outcome = ScriptOutcome(notes=schemas.notes, file_updates=current.file_updates)
        changed = [schema for schema in schemas.all_open() if _is_changed(store, schema)]
        # Schemas go first, so that instances which the script has adapted are not taken to be older than they are.
        changed.sort(key=lambda schema: link_of(store, schema.model) is not None)
        for schema in changed:
            saved = _save(store, schema, details, progress)
            outcome.saved.append(saved)
            outcome.preview += _preview(store, schema.parent, saved)

        files = WorkingFileMerges(current)
        for model in schemas.touched_models():
            head, annotations = before.get(model.iri, _Before())
            if head:
                files.add(model, head, renames=schemas.renames_in(model))
            sets = annotation_sets(store, model)
            if sets and sets[-1] != annotations:
                require_fitting(store, model, sets[-1].annotations)

        propagation = Propagation(current, options.consent, files)
        for saved in outcome.saved:
            outcome.carried += propagation.carry_over(saved.version)
            if options.consent is not Consent.LEAVE:
                saved.warnings.extend(warn_of_new_misfits(store, saved.version))
        files.merge_all()
        outcome.version = _main_version(schemas, outcome.saved)
    return outcome


def _apply_in_checkout(
    store: Store, steps: Sequence[Step], file: str, options: ScriptOptions, progress: Progress
) -> ScriptOutcome:
    """A checkout has one model and no instances, and its commit cannot be part of a transaction."""
    store.refresh()
    schemas = OpenSchemas(store, options.model, options.reach, options.details.valid_from or datetime.now(UTC))
    for position, step in enumerate(steps):
        progress(step.name, position / len(steps))
        if find_step_name(step, (*SCHEMA_STEPS, *CONTENT_STEPS)) in SCHEMA_STEPS:
            raise EditError(f"{_place_of(step, file)}: this step needs a repository file, and this is a git checkout")
        _run_step(schemas, step, file)
    outcome = ScriptOutcome(notes=schemas.notes)
    for schema in schemas.all_open():
        if schema.parent is None or not _is_changed(store, schema):
            continue
        if options.is_dry_run:
            old, new = store.snapshot(schema.parent), schema.draft
            names = Names(new, old)
            outcome.preview += [*_lines_only_in(old, new, "-", names), *_lines_only_in(new, old, "+", names)]
            continue
        outcome.saved.append(_save(store, schema, options.details, progress))
        outcome.preview += _preview(store, schema.parent, outcome.saved[-1])
    outcome.version = _main_version(schemas, outcome.saved)
    return outcome


def _models_before(store: Store) -> dict[str, _Before]:
    before = {}
    for model in store.catalogue.models():
        sets = annotation_sets(store, model)
        before[model.iri] = _Before(store.graph(model).head, sets[-1] if sets else None)
    return before


def _run_step(schemas: OpenSchemas, step: Step, file: str) -> None:
    try:
        name = find_step_name(step, (*SCHEMA_STEPS, *CONTENT_STEPS))
        if name in SCHEMA_STEPS:
            call_step(name, SCHEMA_STEPS[name], schemas, step.arguments)
        else:
            model_name, *arguments = step.arguments or ("",)
            run_step(schemas.draft(model_name), step._replace(arguments=tuple(arguments)))
    except OntotrailError as error:
        raise EditError(f"{_place_of(step, file)}: {error}") from error


def _place_of(step: Step, file: str) -> str:
    parts = []
    if file:
        parts.append(file)
    if step.line:
        parts.append(f"line {step.line}")
    if not parts:
        return step.name
    return f"{', '.join(parts)}: {step.name}"


def _message(steps: Sequence[Step]) -> str:
    """Returns the message of a version for which the user gave none: the steps, without their model."""
    lines = []
    for step in steps[:_MOST_LINES]:
        call = f"{step.name}({', '.join(step.arguments[1:])})"
        lines.append(shortened(one_line(call), 200))
    if len(lines) == 1:
        return lines[0]
    names = list(dict.fromkeys(step.name for step in steps))
    return "\n".join([f"{counted(len(steps), 'step')}: {listed(names, 3)}", "", *lines])


def _is_changed(store: Store, schema: OpenSchema) -> bool:
    # Two properties that are defined alike can swap names and leave every statement as it was.
    if schema.parent is None or schema.is_new_slice or schema.draft.successors or schema.draft.places:
        return True
    before = store.snapshot(schema.parent)
    return bool(schema.draft.difference(before) or schema.draft.lacking_from(before))


def _save(store: Store, schema: OpenSchema, details: Details, progress: Progress) -> Saved:
    parent = schema.parent
    rewritten = rewrite_to_draft(schema.data, schema.draft, parent.base if parent else None, progress)
    details = replace(details, label=details.label or stem_of(schema.location) or None)
    answer_renames(store, schema.model, dict.fromkeys(schema.draft.successors.items(), True))
    if parent is None:
        reading = read_content(rewritten.data, schema.file_name)
        return save(store, schema.model, rewritten.data, schema.file_name, reading, details)
    if checksum_of(schema.data) == store.checksum(parent):
        noted = script_metadata(parent, store.snapshot(parent), schema.draft)
        details = replace(details, metadata=details.metadata + noted)
    return save_rewritten(
        store, schema.model, [parent], rewritten, name=schema.file_name, imports=schema.imports, details=details
    )


def _preview(store: Store, parent: Version | None, saved: Saved) -> list[str]:
    old = store.snapshot(parent) if parent else StatementSet(set())
    new = store.snapshot(saved.version)
    names = Names(new, old)
    title = f"{store.model_of(saved.version).name}: {saved.outcome}"
    return [title, *_lines_only_in(old, new, "-", names), *_lines_only_in(new, old, "+", names)]


def _lines_only_in(side: Ontology, other: Ontology, sign: str, names: Names) -> list[str]:
    statements = side.difference(other)
    lines = [f"  {sign} {line}" for line in described(side, names, statements[:_MOST_LINES])]
    if len(statements) > _MOST_LINES:
        lines.append(f"  {sign} and {len(statements) - _MOST_LINES:,} more")
    return lines


def _main_version(schemas: OpenSchemas, saved: list[Saved]) -> Version | None:
    if saved:
        return saved[0].version
    for model in schemas.touched_models():
        if head := schemas.store.graph(model).head:
            return head
    return None
