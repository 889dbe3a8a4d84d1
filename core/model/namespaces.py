"""Takes an IRI apart into its namespace and its local part, and moves it to another namespace."""

from .terms import split_iri
from .types import Iri, as_iri


def namespace_of(iri: Iri) -> Iri:
    return as_iri(f"<{split_iri(iri[1:-1])[0]}>")


def local_part_of(iri: Iri) -> str:
    """Returns all that follows the namespace, as it is spelt. `terms.local_name` gives a name to show."""
    return split_iri(iri[1:-1])[1]


def moved_to(namespace: Iri, iri: Iri) -> Iri:
    """Returns the IRI that has the same local part in another namespace."""
    return as_iri(f"{namespace[:-1]}{local_part_of(iri)}>")
