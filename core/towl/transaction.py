"""Runs steps as one transaction: a version of each model that they change, or nothing at all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from ..edit.documents import bring_into_file, holding
from ..edit.script import Step
from ..edit.steps import ON_CONTENT, by_name, call, name_among, run_on
from ..errors import EditError, OntotrailError
from ..history.details import Carried, Details, Saved
from ..history.save import save, save_rewritten
from ..history.transaction import transaction
from ..hooks import Consent
from ..model.names import Names, one_line
from ..model.ontology import StatementSet
from ..model.renderer import described
from ..phrases import counted, listed, shortened
from ..progress import Progress, silent
from ..review.notes import answer_renames
from ..store.records import Version
from ..store.store import Store
from ..syntax.read import read
from . import schema_primitives as whole
from .annotation_sets import annotation_sets, current_annotations, require_fitting
from .locations import Reach
from .propagation import Propagation
from .schema_primitives import Opened, Schemas, stem_of

ON_SCHEMAS = by_name(whole.PRIMITIVES)
_MOST_LINES = 200


@dataclass
class Outcome:
    saved: list[Saved] = field(default_factory=list)
    carried: list[Carried] = field(default_factory=list)
    # What happened besides versions.
    notes: list[str] = field(default_factory=list)
    # The statements that came and went.
    preview: list[str] = field(default_factory=list)
    # The newest version of the model that the script is about, be it new or not.
    version: Version | None = None

    @property
    def report(self) -> str:
        return "\n".join([*self.preview, *self.notes, *(each.summary for each in self.carried)]) or "Nothing changes."


@dataclass(frozen=True)
class Options:
    reach: Reach
    model: str | None = None
    details: Details = field(default_factory=Details)
    consent: Consent = Consent.RENAMES
    is_dry: bool = False


def _run_step(schemas: Schemas, step: Step, file: str) -> None:
    try:
        name = name_among(step, (*ON_SCHEMAS, *ON_CONTENT))
        if name in ON_SCHEMAS:
            call(name, ON_SCHEMAS[name], schemas, step.arguments)
        else:
            run_on(
                schemas.draft(step.arguments[0] if step.arguments else ""), step._replace(arguments=step.arguments[1:])
            )
    except OntotrailError as error:
        place = ", ".join(filter(None, [file, f"line {step.line}" if step.line else ""]))
        raise EditError(": ".join(filter(None, [place, step.name, str(error)]))) from error


def _message(steps: Sequence[Step]) -> str:
    told = [shortened(one_line(f"{step.name}({', '.join(step.arguments[1:])})"), 200) for step in steps]
    if len(told) == 1:
        return told[0]
    return "\n".join(
        [
            f"{counted(len(told), 'step')}: {listed(list(dict.fromkeys(s.name for s in steps)), 3)}",
            "",
            *told[:_MOST_LINES],
        ]
    )


def _preview(store: Store, opened: Opened, saved: Saved) -> list[str]:
    old, new = store.snapshot(opened.parent) if opened.parent else StatementSet(set()), store.snapshot(saved.version)
    names, lines = Names(new, old), [f"{store.catalogue.model_with_key(opened.model._key).name}: {saved.outcome}"]
    for sign, side, other in (("-", old, new), ("+", new, old)):
        texts = side.difference(other)
        lines += [f"  {sign} {line}" for line in described(side, names, texts[:_MOST_LINES])]
        lines += [f"  {sign} and {len(texts) - _MOST_LINES:,} more"] * (len(texts) > _MOST_LINES)
    return lines


def _save(store: Store, opened: Opened, details: Details, progress: Progress) -> Saved | None:
    parent, draft = opened.parent, opened.draft
    if parent and not opened.is_new and draft.statements() == set(store.snapshot(parent).statements()):
        return None
    rewritten = holding(opened.data, draft, parent.base if parent else None, progress)
    details = replace(details, label=details.label or stem_of(opened.location) or None)
    answer_renames(store, opened.model._key, dict.fromkeys((draft.renames | draft.merges).items(), True))
    if parent is None:
        return save(
            store, opened.model, rewritten.data, opened.file_name, read(rewritten.data, opened.file_name), details
        )
    return save_rewritten(store, opened.model, [parent], rewritten, opened.file_name, opened.imports, details)


def apply(store: Store, steps: Sequence[Step], file: str, options: Options, progress: Progress = silent) -> Outcome:
    outcome, moment = Outcome(), options.details.valid_from or datetime.now(UTC)
    details = replace(options.details, message=options.details.message or _message(steps), valid_from=moment)
    with transaction(store, is_dry_run=options.is_dry) as current:
        before = {
            model._key: (store.graph(model).head, annotation_sets(store, model)) for model in store.catalogue.models()
        }
        schemas = Schemas(store, options.model, options.reach, moment)
        for position, step in enumerate(steps):
            progress(step.name, position / len(steps))
            _run_step(schemas, step, file)
        propagation = Propagation(current, options.consent)
        # All are saved before any is carried over, since a script may change a schema and its instances.
        saves = [(each, saved) for each in schemas.opened.values() if (saved := _save(store, each, details, progress))]
        for opened, saved in saves:
            outcome.saved.append(saved)
            outcome.preview += _preview(store, opened, saved)
        models = [
            model for key in dict.fromkeys(schemas.touched) for model in store.catalogue.models() if model._key == key
        ]
        for model in models:
            (old, sets), new, path = before.get(model._key, (None, [])), store.graph(model).head, model.working_file
            renames = schemas.opened[model._key].draft.renames if model._key in schemas.opened else {}
            if old and new and old != new and path and path.is_file():
                bring_into_file(current, path, store.document(old), store.document(new), old.base, renames)
            current.leave_working_file(model)
            if annotation_sets(store, model)[-1:] not in ([], sets[-1:]):
                require_fitting(store, model, current_annotations(store, model))
        for opened, saved in saves:
            propagation(saved.version, opened.draft.renames | opened.draft.merges)
        heads = [head for model in models if (head := store.graph(model).head)]
        outcome.version = next(iter([each.version for each in outcome.saved] + heads), None)
        outcome.carried, outcome.notes = propagation.carried, schemas.notes
    return outcome
