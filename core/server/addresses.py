"""Where a model is served. The window shows this without loading the server."""

from urllib.parse import quote

from ..store.records import Model


def model_path(model: Model) -> str:
    """Returns the path of a model, relative to the server's root."""
    return f"models/{quote(model.project, safe='')}/{quote(model.name, safe='')}"
