"""Creating, switching, renaming, deleting and moving branches. Each is logged and can be undone."""

from ..errors import NotFoundError, RepositoryError
from ..store.operations import Edit
from ..store.records import Model, Version
from ..store.store import Store
from .refs import checked_ref_name
from .transaction import OnUnsaved, transaction


def branch_key(store: Store, model: Model, name: str) -> int:
    sql = "SELECT key FROM branch WHERE model = ? AND name = ? AND NOT removed"
    key: int | None = store.database.value(sql, model, name)
    if key is None:
        raise NotFoundError(f"{model.name} has no branch {name!r}; it has {', '.join(store.graph(model).heads)}")
    return key


def create_branch(store: Store, version: Version, name: str, *, switch: bool = False) -> None:
    """Unsaved work comes along to a branch that starts at the newest version."""
    name = checked_ref_name(name, "branch name")
    model = store.model_of(version)
    with transaction(store, OnUnsaved.REFUSE):
        # It is inserted as removed, so that undoing the operation removes it again.
        key = store.database.insert("branch", model=model, name=name, head=version, removed=1)
        edits = [Edit("branch", key, "removed", 0)]
        if switch:
            edits.append(Edit("model", model, "branch", name))
        store.operations.apply(f"Create branch {name}", *edits)


def switch_branch(store: Store, model: Model, name: str) -> None:
    branch_key(store, model, name)
    with transaction(store, OnUnsaved.REFUSE):
        store.operations.apply(f"Switch to {name}", Edit("model", model, "branch", name))


def rename_branch(store: Store, model: Model, old: str, new: str) -> None:
    new = checked_ref_name(new, "branch name")
    edits = [Edit("branch", branch_key(store, model, old), "name", new)]
    if model.branch == old:
        edits.append(Edit("model", model, "branch", new))
    store.operations.apply(f"Rename branch {old} to {new}", *edits)


def delete_branch(store: Store, model: Model, name: str) -> None:
    """Its versions stay in the history."""
    key = branch_key(store, model, name)
    if name == model.branch:
        raise RepositoryError(f"{name} is the current branch; switch to another before deleting it")
    store.operations.apply(f"Delete branch {name}", Edit("branch", key, "removed", 1))


def undo(store: Store) -> str:
    with transaction(store, OnUnsaved.LEAVE) as current:
        branches = {model.iri: model.branch for model in store.catalogue.models()}
        description = store.operations.undo()
        if any(branches.get(model.iri, model.branch) != model.branch for model in store.catalogue.models()):
            current.on_unsaved = OnUnsaved.REFUSE
    return description
