"""Whether a literal fits a datatype of XML Schema."""

from ..model import vocabulary as v
from ..model.terms import literal, literal_parts, local_name
from ..model.types import Iri, Term


def retyped(value: Term, datatype: Iri) -> Term | None:
    """Returns the literal's text with another datatype, or None if it is no legal value of that."""
    # Loading this takes longer than most commands do.
    from xmlschema import XMLSchema11

    text, language, _ = literal_parts(value)
    if datatype == v.STRING:
        return value if language else literal(text)
    checker = XMLSchema11.builtin_types().get(local_name(datatype))
    if checker is not None and not checker.is_valid(text.strip()):
        return None
    return literal(text.strip(), "", datatype)
