"""The three kinds of string that the core passes around. At run time each is a plain `str`."""

from typing import TypeAlias

# The canonical text of a statement. `statement.py` gives its grammar, and `accessors.py` reads it.
StatementText: TypeAlias = str
# An IRI, a literal or a labelled blank node, spelt as in N-Triples.
Term: TypeAlias = str
# A term that is an IRI, with its angle brackets.
Iri: TypeAlias = str
