"""Free RDF about a project, model or version. It is kept as Turtle in which `<>` is the item itself."""

from ..errors import ReadError
from ..model import vocabulary as v
from ..progress import silent
from ..store.operations import Edit
from ..store.records import Item
from ..store.store import Store
from ..syntax.rdf.reader import read_rdf
from ..syntax.reading import Syntax


def table_of(item: Item) -> str:
    return type(item).__name__.lower()


def _statements(turtle: str, base: str) -> set[str]:
    try:
        return read_rdf(turtle.encode(errors="replace"), Syntax.TURTLE, base, silent).statements
    except ReadError as error:
        raise error.in_file("the metadata") from error


def checked_metadata(turtle: str) -> str:
    if turtle:
        _statements(turtle, v.DEFAULT_BASE)
    return turtle


def metadata_text(store: Store, item: Item) -> str:
    text: str = store.database.value(f"SELECT metadata FROM {table_of(item)} WHERE key = ?", item._key)
    return text


def metadata_statements(store: Store, item: Item) -> set[str]:
    return _statements(metadata_text(store, item), item.iri)


def set_metadata(store: Store, item: Item, turtle: str) -> None:
    edit = Edit(table_of(item), item._key, "metadata", checked_metadata(turtle))
    store.operations.apply(f"Edit the metadata of {table_of(item)} {item.name}", edit)
