"""Finds a branch's row, for the operations that change it."""

from ..errors import NotFoundError
from ..phrases import did_you_mean
from ..store.records import Model
from ..store.store import Store


def branch_key(store: Store, model: Model, name: str) -> int:
    """Returns the key of a branch, or raises an error that lists the model's branches."""
    sql = "SELECT key FROM branch WHERE model = ? AND name = ? AND NOT removed"
    key: int | None = store.database.value(sql, model, name)
    if key is None:
        heads = store.graph(model).heads
        raise NotFoundError(
            f"{model.name} has no branch {name!r}; it has {', '.join(heads)}{did_you_mean(name, heads)}"
        )
    return key
