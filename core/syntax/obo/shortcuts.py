"""Reads the plain, regular lines that make up nearly all of a large OBO file, several times faster.

A line that has anything unusual about it is left to the full reader, which gives the same statements for these.
"""

import re
from collections.abc import Callable

from ...model import vocabulary as v
from ...model.types import Iri
from .annotations import Annotator

# Printable, and with nothing that OBO or N-Triples would escape.
_TEXT = r'[^"\\\x00-\x1f\x7f\ufffe\uffff'
_PLAIN = re.compile(rf" ({_TEXT}{{!]+)(?<!\s)")
_ID = rf"{_TEXT}\s{{!,\[\]]+"
_REFERENCE = re.compile(rf" ({_ID})(?: ! .*)?")
_DESCRIBED = re.compile(rf' "({_TEXT}]*)" (?:(EXACT|BROAD|NARROW|RELATED) (?:({_ID}) )?)?\[((?:{_ID}(?:, {_ID})*)?)\]')
_PLAIN_TAGS = frozenset({"id", "name", "namespace", "comment", "created_by"})


class Shortcuts:
    """Adds plain clauses straight to the document's graph."""

    def __init__(self, annotator: Annotator) -> None:
        self._annotator = annotator
        # Literals are spelt here and not by `terms.literal`, since the patterns let nothing through that needs escapes.
        self._add: Callable[..., None] = annotator.document.graph.add_plain

    def read(self, subject: Iri, tag: str, rest: str) -> bool:
        """Reads a clause of a [Term], or returns False if it is not plain."""
        annotator = self._annotator
        if tag in _PLAIN_TAGS:
            if (match := _PLAIN.fullmatch(rest)) and not match[1][0].isspace():
                self._add(subject, annotator.property(tag), f'"{match[1]}"')
                return True
        elif tag in ("xref", "is_a", "subset"):
            if match := _REFERENCE.fullmatch(rest):
                if tag == "xref":
                    self._add(subject, annotator.property(tag), f'"{match[1]}"')
                elif tag == "is_a":
                    self._add(subject, v.SUBCLASS_OF, annotator.term(match[1]))
                else:
                    self._add(subject, annotator.property(tag), annotator.term(match[1]))
                return True
        elif tag in ("def", "synonym") and (match := _DESCRIBED.fullmatch(rest)):
            text, scope, kind, xrefs = match.groups()
            # A plain synonym has a scope, and a definition has none.
            if bool(scope) != (tag == "synonym"):
                return False
            annotations = [f'{annotator.property("xref")} "{xref}"' for xref in xrefs.split(", ") if xref]
            if kind:
                annotations.append(f"{annotator.property('has_synonym_type')} {annotator.term(kind)}")
            self._add(subject, annotator.property(scope or tag), f'"{text}"', annotations)
            return True
        return False
