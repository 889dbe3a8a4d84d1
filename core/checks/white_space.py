"""White space at the ends of a text, and tabs or line breaks in a label."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..model.facts import Kind
from ..model.scans import triples_with
from ..model.terms import is_literal, lexical, literal_parts
from ..model.text_searches import may_have_stray_space
from ..model.types import Iri
from ..phrases import shortened
from .faults import Finding
from .scope import Scope, texts_of
from .wording import is_label


def stray_white_space(scope: Scope) -> Iterator[Finding]:
    for predicate, statements in scope.added.items():
        if predicate is None:
            continue
        for entity, _, value in triples_with(may_have_stray_space(statements), [predicate]):
            if not is_literal(value) or literal_parts(value).datatype:
                continue
            text = lexical(value)
            if _is_padded(text) and not _is_data(scope, predicate):
                if _is_new(scope, entity, predicate, text, _is_padded):
                    yield _padding(scope, entity, predicate, text)
            elif is_label(predicate) and _is_broken(text) and _is_new(scope, entity, predicate, text, _is_broken):
                yield Finding("label_formatting", entity, "has a tab or a line break in its label")


def _is_padded(text: str) -> bool:
    return text != text.strip(" \t\r\n\xa0")


def _is_broken(text: str) -> bool:
    return "\n" in text or "\t" in text or "\r" in text


def _is_data(scope: Scope, predicate: Iri) -> bool:
    """The value of a data property may well start with a space."""
    return Kind.DATA_PROPERTY in scope.new.kinds(predicate)


def _is_new(scope: Scope, entity: Iri, predicate: Iri, text: str, is_faulty: Callable[[str], bool]) -> bool:
    """A text that had the fault before it was reworded, or under another property, does not bring it."""
    before = [(each, lexical(value)) for each, value in texts_of(scope.old, entity) if is_faulty(lexical(value))]
    if any(earlier == text for _, earlier in before):
        return False
    after = [value for each, value in texts_of(scope.new, entity) if each == predicate and is_faulty(lexical(value))]
    return len(after) > sum(each == predicate for each, _ in before)


def _padding(scope: Scope, entity: Iri, predicate: Iri, text: str) -> Finding:
    end = "start" if text[0].isspace() else "end"
    if text[0].isspace() and text[-1].isspace():
        end = "start and end"
    if is_label(predicate):
        return Finding("label_whitespace", entity, f"has white space at the {end} of its label")
    quoted = shortened(" ".join(text.split()), 40)
    message = f"has white space at the {end} of its {scope.names(predicate)} “{quoted}”"
    return Finding("annotation_whitespace", entity, message)
