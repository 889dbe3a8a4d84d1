"""Merging a version into a branch. The merge stays in the repository until it is finished or aborted."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum
from typing import NamedTuple, Self

from ..errors import RepositoryError
from ..imports.resolver import borrowed_statements
from ..imports.stored import stored_imports
from ..merge.conflicts import Choice, Take
from ..merge.documents import Texts, merged_document
from ..merge.incoherence import Coherence
from ..merge.three_way import Merge
from ..model.ontology import StatementSet
from ..model.parts import bare, is_annotated
from ..phrases import counted
from ..progress import Progress, silent
from ..reasoning.reasoner import Limits
from ..review.notes import rename_answers
from ..store.operations import Edit
from ..store.records import Model, Version
from ..store.store import Store
from ..store.versions import VersionGraph
from .branches import branch_key, fast_forward
from .consistency import reasoner_for
from .details import Details, Saved
from .locks import broken_locks, held_statements
from .save import save_rewritten
from .transaction import OnUnsaved, transaction
from .working_file import require_saved


class Method(StrEnum):
    THREE_WAY = "three-way"
    UNION = "union"
    CHERRY_PICK = "cherry-pick"


class Start(StrEnum):
    UP_TO_DATE = "up-to-date"
    FAST_FORWARD = "fast-forward"
    PENDING = "pending"


class Pending(NamedTuple):
    """Ours is whatever is newest on the branch, so versions can be saved meanwhile."""

    key: int
    branch: str
    theirs: str
    their_name: str
    method: Method
    choices: dict[str, Choice]
    # Whether the reasoner looks for conflicts too.
    is_checked: bool

    @property
    def title(self) -> str:
        verb = {Method.THREE_WAY: "Merge", Method.UNION: "Unite", Method.CHERRY_PICK: "Cherry-pick"}[self.method]
        return f"{verb} {self.their_name} into {self.branch}"


def pending_merge(store: Store, model: Model) -> Pending | None:
    sql = """SELECT merge.key, branch.name, theirs, their_name, method, choices, checked
             FROM merge JOIN branch ON branch.key = merge.branch
             WHERE branch.model = ? AND NOT (merge.removed OR branch.removed) ORDER BY merge.key DESC LIMIT 1"""
    for key, branch, theirs, name, method, stored, checked in store.database.rows(sql, model._key):
        choices = {id_: Choice(Take(take), text) for id_, (take, text) in json.loads(stored).items()}
        return Pending(key, branch, theirs, name, Method(method), choices, bool(checked))
    return None


def required_merge(store: Store, model: Model) -> Pending:
    if pending := pending_merge(store, model):
        return pending
    raise RepositoryError(f"no merge is under way in {model.name}")


def start_merge(store: Store, theirs: Version, method: Method = Method.THREE_WAY, into: str | None = None) -> Start:
    model = store.model_of(theirs)
    graph, branch = store.graph(model), into or model.branch
    key, ours = branch_key(store, model, branch), graph.heads.get(branch)
    if pending := pending_merge(store, model):
        raise RepositoryError(f"“{pending.title}” is not finished; finish or abort it first")
    bases = graph.merge_bases([ours], [theirs]) if ours else []
    if bases == [theirs] and method is Method.THREE_WAY:
        return Start.UP_TO_DATE
    if branch == model.branch:
        require_saved(store, model)
    is_behind = ours is not None and bases == [ours] and method is Method.THREE_WAY
    if ours is None or (is_behind and not any(broken_locks(store, model._key, *map(store.snapshot, (ours, theirs))))):
        fast_forward(store, model, branch, theirs)
        return Start.FAST_FORWARD
    for version in (ours, theirs):
        if version.id in store.unreadable(model._key):
            raise RepositoryError(f"{version.name} cannot be merged, since its document cannot be read")
    heads = [name for name, head in graph.heads.items() if head == theirs and method is not Method.CHERRY_PICK]
    name = heads[0] if heads else theirs.name
    store.database.insert("merge", branch=key, theirs=theirs.id, their_name=name, method=method)
    return Start.PENDING


def choose(store: Store, model: Model, choices: Mapping[str, Choice | None]) -> None:
    """None opens a conflict again."""
    with store.database.writing():
        pending = required_merge(store, model)
        kept = {id_: choice for id_, choice in {**pending.choices, **choices}.items() if choice}
        store.database.run("UPDATE merge SET choices = ? WHERE key = ?", json.dumps(kept), pending.key)


def set_checked(store: Store, model: Model, is_checked: bool) -> None:
    store.database.run("UPDATE merge SET checked = ? WHERE key = ?", is_checked, required_merge(store, model).key)


def abort_merge(store: Store, model: Model) -> None:
    """Nothing was changed yet. Undo brings the merge back with its choices."""
    pending = required_merge(store, model)
    store.operations.apply(f"Abort “{pending.title}”", Edit("merge", pending.key, "removed", 1))


class VersionMerge:
    """Use it in a `with` block, which ends the reasoner's process if there is one."""

    def __init__(self, store: Store, model: Model, progress: Progress = silent, limits: Limits | None = None) -> None:
        self._store, self._graph, self._progress = store, store.graph(model), progress
        self.pending = pending = required_merge(store, model)
        ours, theirs = self._graph.heads.get(pending.branch), self._graph.versions.get(pending.theirs)
        if ours is None or theirs is None:
            raise RepositoryError(f"a version that “{pending.title}” needs was removed; undo that, or abort the merge")
        self._ours, self._theirs = ours, theirs
        self._answers = rename_answers(store, model._key)
        self._bases = _bases(self._graph, ours, theirs, pending.method)
        mine, yours = self._ontology(ours), self._ontology(theirs)
        if pending.method is Method.UNION:
            # Against ours as the base, a side that only adds cannot conflict.
            self.merge = Merge(self._ontology(ours), mine, _united(mine, yours), progress=progress)
        else:
            self.merge = Merge(self._ancestor(self._bases), mine, yours, self._answers, progress)
        self.merge.hold(held_statements(store, model._key))
        self._reasoner = reasoner_for(store, limits, progress)
        if pending.is_checked:
            imports = [stored_imports(store, version) for version in (ours, theirs)]
            self.merge.examiner = Coherence(self.merge, imports, self._reasoner).examine

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self._reasoner.__exit__(*details)

    def _ontology(self, version: Version) -> StatementSet:
        snapshot, imports = self._store.snapshot(version), stored_imports(self._store, version)
        return StatementSet(set(snapshot.statements()), snapshot.prefixes, borrowed_statements(imports))

    def _ancestor(self, bases: list[Version]) -> StatementSet:
        """Criss-crossed histories have several. They are merged, leaving what they dispute as it was before them."""
        merged = self._ontology(bases[0]) if bases else StatementSet(set())
        for position, other in enumerate(bases[1:], 1):
            earlier = self._ancestor(self._graph.merge_bases(bases[:position], [other]))
            merge = Merge(earlier, merged, self._ontology(other), self._answers, self._progress)
            merged = StatementSet(merge.result(otherwise=Take.BASE), merged.prefixes)
        return merged

    def settle(self, choices: Mapping[str, Choice], details: Details) -> Saved | None:
        """Keeps the choices, and finishes the merge if they leave no conflict open."""
        choose(self._store, self._graph.model, choices)
        return None if self.merge.unsettled(choices) else self.finish(details)

    def finish(self, details: Details) -> Saved:
        store, model, ours, theirs = self._store, self._graph.model, self._ours, self._theirs
        pending = self.pending = required_merge(store, model)
        self.merge.reconsider(pending.choices)
        if unsettled := self.merge.unsettled(pending.choices):
            raise RepositoryError(f"“{pending.title}” has {counted(len(unsettled), 'open conflict')}")
        is_picked = pending.method is Method.CHERRY_PICK
        own = store.document(ours)
        texts = (
            Texts(store.document(self._bases[0]), own, store.document(theirs)) if self._bases else Texts(own, own, own)
        )
        rewritten = merged_document(self.merge, texts, self.merge.result(pending.choices), ours.base, self._progress)
        message = details.message or (theirs.message if is_picked else "") or pending.title
        details = replace(details, message=message, branch=pending.branch, provenance=theirs.iri if is_picked else None)
        imports = [each for version in (theirs, ours) for each in stored_imports(store, version)]
        parents = [ours] if is_picked or theirs == ours else [ours, theirs]
        with transaction(store, OnUnsaved.REFUSE):
            saved = save_rewritten(store, model, parents, rewritten, ours.file_name, imports, details)
            store.database.run("UPDATE merge SET removed = 1 WHERE key = ?", pending.key)
        return saved


def _bases(graph: VersionGraph, ours: Version, theirs: Version, method: Method) -> list[Version]:
    if method is Method.THREE_WAY:
        return graph.merge_bases([ours], [theirs])
    return [graph.versions[id_] for id_ in theirs.parents[:1]] if method is Method.CHERRY_PICK else []


def _united(ours: StatementSet, theirs: StatementSet) -> StatementSet:
    """As in RDF, an axiom that one side annotates is not there a second time without annotations."""
    statements = ours.statements() | theirs.statements()
    return StatementSet(statements - {bare(text) for text in statements if is_annotated(text)}, theirs.prefixes)
