"""The three kinds of string that the core passes around. Only the type checker tells them from a plain `str`.

A value gets its type where it is made: in `terms.py`, `statement.py` and the accessors, or where it comes in from a
reader or the store. Even a conversion is a call, so code that sees every statement or term of a file does without one:
it casts a whole collection or annotates a local, and this package's busiest constructors ignore their return type.
"""

from collections.abc import Callable
from typing import NewType, TypeVar, cast

# The canonical text of a statement. `statement.py` gives its grammar, and `accessors.py` reads it.
StatementText = NewType("StatementText", str)
# An IRI, a literal or a labelled blank node, spelt as in N-Triples.
Term = NewType("Term", str)
# A term that is an IRI, with its angle brackets.
Iri = NewType("Iri", Term)

# For a function that gives back an IRI when it is given one.
AnyTerm = TypeVar("AnyTerm", Iri, Term)

# These convert what is known to be spelt as a term already, such as an argument whose place in an axiom says so.
# To make a term from a plain value, use `terms.iri` or `terms.literal`.
as_term = cast(Callable[[object], Term], str)
as_iri = cast(Callable[[object], Iri], str)
# Stands where there is no IRI: for the default graph, or the datatype of a literal that has none.
NO_IRI = as_iri("")

# For this package only: `split_terms(text, " ", 2)` is `text.split(" ", 2)`, with the types of a plain triple's parts.
# The caller checks that the statement is one before it relies on them.
split_terms = cast(Callable[[str, str, int], tuple[Iri, Iri, Term]], str.split)
