"""Whether a literal fits a datatype of XML Schema."""

from ..model import vocabulary as v
from ..model.terms import literal, literal_parts, local_name


def retyped(value: str, datatype: str) -> str | None:
    """The same text with this datatype, if it is a legal value of it."""
    # Loading it takes longer than most commands do.
    from xmlschema import XMLSchema11

    text, language, _ = literal_parts(value)
    if datatype == v.STRING:
        return value if language else literal(text)
    checker = XMLSchema11.builtin_types().get(local_name(datatype))
    return literal(text.strip(), "", datatype) if checker is None or checker.is_valid(text.strip()) else None
