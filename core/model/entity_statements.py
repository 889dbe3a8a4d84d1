"""Finds, builds and changes the statements that have a named entity as their subject."""

from __future__ import annotations

from collections.abc import Iterable

from .ontology import Ontology
from .parts import bare
from .statement import TOKEN, Pair, parse, text_of
from .triple_texts import join_triple
from .types import Iri, StatementText, Term, split_terms


def statements_with(ontology: Ontology, entity: Iri, predicate: Iri) -> list[StatementText]:
    """Returns the entity's statements that have this predicate."""
    start = f"{entity} {predicate} "
    return [statement for statement in ontology.about(entity) if statement.startswith(start)]


def stated(ontology: Ontology, entity: Iri, predicate: Iri) -> list[Term]:
    """Returns the values that an entity has for a predicate. An expression is given as its text."""
    return [split_terms(bare(statement), " ", 2)[2] for statement in statements_with(ontology, entity, predicate)]


def predicates_on(entity: Iri, statements: Iterable[StatementText]) -> set[Iri]:
    """Returns the predicates of those statements whose subject is the entity."""
    start = f"{entity} "
    return {split_terms(statement, " ", 2)[1] for statement in statements if statement.startswith(start)}


def statements_containing(statements: Iterable[StatementText], iri: Iri, literal: Term) -> list[StatementText]:
    """Quickly narrows many statements to those that may use one of two terms. The caller must check each."""
    return [statement for statement in statements if iri in statement or literal in statement]


def restated(statement: StatementText, subject: Iri, predicate: Iri) -> StatementText:
    """Returns a named statement with another subject and predicate. Its value and annotations stay."""
    return join_triple(subject, predicate, statement.split(" ", 2)[2])


def with_value(statement: StatementText, value: Term) -> StatementText:
    """Returns a statement with another object. Its annotations stay."""
    tree = parse(statement)
    assert tree.pair
    return text_of(tree._replace(pair=tree.pair._replace(value=value)))


def annotations_on(statement: StatementText) -> tuple[Pair, ...]:
    pair = parse(statement).pair
    if pair is None:
        return ()
    return pair.annotations


def with_annotations(statement: StatementText, annotations: Iterable[Pair]) -> StatementText:
    """Replaces the annotations of a statement. One that can have none is returned as it is."""
    tree = parse(statement)
    if tree.pair is None:
        return statement
    return text_of(tree._replace(pair=tree.pair._replace(annotations=tuple(annotations))))


def has_annotations_anywhere(statement: StatementText) -> bool:
    """Tells whether the statement, or anything nested in it, is annotated."""
    return " {| " in statement and "{|" in TOKEN.findall(statement)


def has_expression(statement: StatementText) -> bool:
    """Tells whether a statement holds an anonymous node, outside its annotations."""
    return "[ " in statement and "[" in TOKEN.findall(bare(statement))


def subject_order(statement: StatementText) -> tuple[str, bool]:
    """A sort key that groups statements by subject, and puts those with a literal first."""
    return statement.split(" ", 1)[0], '"' not in statement
