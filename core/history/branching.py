"""Creating, switching, renaming, deleting and moving branches. Each is logged and can be undone."""

from ..errors import NotFoundError, RepositoryError
from ..files import replace_file
from ..store.operations import Edit
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.unpacking import load
from .loading import file_checksum, follow_if_saved, is_saved
from .refs import checked_ref_name


def branch_key(store: Store, model: Model, name: str) -> int:
    sql = "SELECT key FROM branch WHERE model = ? AND name = ? AND NOT removed"
    key: int | None = store.database.value(sql, model._key, name)
    if key is None:
        raise NotFoundError(f"{model.name} has no branch {name!r}; it has {', '.join(store.graph(model).heads)}")
    return key


def has_unsaved_work(store: Store, model: Model) -> bool:
    path = model.working_file
    return path is not None and path.is_file() and not is_saved(store, file_checksum(path))


def require_saved(store: Store, model: Model) -> None:
    """A working file that stayed behind would, at its next save, take back all that came in meanwhile."""
    if has_unsaved_work(store, model):
        raise RepositoryError(f"{model.working_file} holds unsaved work; save it, or load a version over it, first")


def create_branch(store: Store, version: Version, name: str, *, switch: bool = False) -> None:
    """Unsaved work comes along to a branch that starts at the newest version."""
    name, model = checked_ref_name(name, "branch name"), store.catalogue.model_with_key(version._model)
    moves_file = switch and version != store.graph(model).head
    if moves_file:
        require_saved(store, model)
    with store.database.writing():
        key = store.database.insert("branch", model=model._key, name=name, head=version._key, removed=1)
        edits = [Edit("branch", key, "removed", 0), *[Edit("model", model._key, "branch", name)] * switch]
        store.operations.apply(f"Create branch {name}", *edits)
        if moves_file:
            follow_if_saved(store, model, version)


def switch_branch(store: Store, model: Model, name: str) -> None:
    """The working file follows."""
    branch_key(store, model, name)
    graph = store.graph(model)
    moves_file = graph.heads.get(name) != graph.head
    if moves_file:
        require_saved(store, model)
    with store.database.writing():
        store.operations.apply(f"Switch to {name}", Edit("model", model._key, "branch", name))
        if moves_file and name in graph.heads:
            follow_if_saved(store, model, graph.heads[name])


def rename_branch(store: Store, model: Model, old: str, new: str) -> None:
    new = checked_ref_name(new, "branch name")
    edits = [Edit("branch", branch_key(store, model, old), "name", new)]
    edits += [Edit("model", model._key, "branch", new)] * (model.branch == old)
    store.operations.apply(f"Rename branch {old} to {new}", *edits)


def delete_branch(store: Store, model: Model, name: str) -> None:
    """Its versions stay in the history."""
    key = branch_key(store, model, name)
    if name == model.branch:
        raise RepositoryError(f"{name} is the current branch; switch to another before deleting it")
    store.operations.apply(f"Delete branch {name}", Edit("branch", key, "removed", 1))


def fast_forward(store: Store, model: Model, name: str, version: Version) -> None:
    with store.database.writing():
        edit = Edit("branch", branch_key(store, model, name), "head", version._key)
        store.operations.apply(f"Fast-forward {name} to {version.name}", edit)
        if name == model.branch:
            follow_if_saved(store, model, version)


def undo(store: Store) -> str:
    """Undoes the last operation. A working file that held the newest version goes on doing so."""
    before = [store.graph(model) for model in store.catalogue.models()]
    with store.database.writing():
        description = store.operations.undo()
        models = {model._key: model for model in store.catalogue.models()}
        for graph in (graph for graph in before if graph.model._key in models):
            path, head = graph.model.working_file, store.graph(graph.model).head
            if head and graph.head and head.id != graph.head.id and path and path.is_file():
                if load(path) == store.document(graph.head):
                    replace_file(path, store.document(head))
                elif models[graph.model._key].branch != graph.model.branch:
                    require_saved(store, graph.model)
    return description
