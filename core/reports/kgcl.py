"""A review in the Knowledge Graph Change Language, as the grammar of kgcl-schema 0.7 has it.

The language has no comments, so what it cannot express is listed apart from the commands.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..diff.pairs import Edit
from ..model import vocabulary as v
from ..model.facts import Kind
from ..model.names import obo_namespace
from ..model.statement import Anonymous, Node, Pair, parse
from ..model.terms import is_iri, literal_parts, local_name
from ..review import predicates as p
from ..review.changes import Change, ChangeKind, Direction
from ..syntax.obo import terms as obo
from .content import Report

DIALECT = "KGCL as in kgcl-schema 0.7"
_SCOPES = {term: f"{scope.lower()} " for scope, term in obo.SCOPES.items()}
_MOVES = {Direction.DEEPER: "deepen", Direction.SHALLOWER: "shallow"}
# Statements that a command implies.
_IMPLIED = (v.TYPE, obo.ID, v.DEPRECATED, *p.REPLACEMENTS)


class Kgcl(NamedTuple):
    commands: list[str]
    inexpressible: list[str]


class _InexpressibleError(Exception):
    pass


def kgcl_report(report: Report) -> Kgcl:
    writer, result = _Writer(report), Kgcl([], [])
    # Nodes must exist before edges lead to them, and go only after the edges have.
    order = {ChangeKind.CREATED: 0, **dict.fromkeys((ChangeKind.DELETED, ChangeKind.MERGED, ChangeKind.SPLIT), 2)}
    rest = []
    for change in sorted(report.changes, key=lambda change: order.get(change.kind, 1)):
        commands, omitted = writer.change(change)
        result.commands.extend(commands[:1] if change.kind is ChangeKind.CREATED else ())
        rest += commands[1:] if change.kind is ChangeKind.CREATED else commands
        result.inexpressible.extend(f"{report.review.name(change.entity)}: {text}" for text in omitted)
    result.commands.extend(rest)
    return result


def _quoted(node: Node, *, with_language: bool = True) -> str:
    """The grammar has no way to escape an apostrophe or a line end."""
    if not isinstance(node, str) or node[0] != '"':
        raise _InexpressibleError
    text, language, datatype = literal_parts(node)
    if re.search(r"['\x00-\x1f]", text) or datatype or (language and not with_language):
        raise _InexpressibleError
    return f"'{text}'" + (f"@{language}" if language else "")


class _Writer:
    def __init__(self, report: Report) -> None:
        self._report = report

    def _id(self, node: object) -> str:
        if not isinstance(node, str) or not is_iri(node) or "\\" in node:
            raise _InexpressibleError
        is_known = obo_namespace(node[1:-1]) or node in v.rdfs or node in v.owl
        return self._report.review.names.prefixed(node) if is_known else node

    def change(self, change: Change) -> tuple[list[str], list[str]]:
        try:
            commands, edits, omitted = self._whole(change)
        except _InexpressibleError:
            return [], [change.summary]
        for edit in edits:
            old, new = (parse(text).pair if text else None for text in self._report.review.aligned(edit))
            try:
                if not edit.text.startswith(change.entity):
                    raise _InexpressibleError
                commands += list(self._edit(change, old, new))
                omitted += [f"the annotations on {self._line(change, edit)}"] * bool(new and new.annotations)
            except _InexpressibleError:
                omitted.append(
                    f"{'changing' if old and new else 'adding' if edit.new else 'removing'} {self._line(change, edit)}"
                )
        return commands, omitted

    def _line(self, change: Change, edit: Edit) -> str:
        line = next(filter(None, reversed(self._report.lines(change, edit))))
        return " ".join(f"{line.slot}: {line.value}".split())

    def _whole(self, change: Change) -> tuple[list[str], list[Edit], list[str]]:
        """The command for an entity as a whole, and the edits that it leaves to be said."""
        if change.rename or change.kind in (ChangeKind.AXIOM_ANNOTATION, ChangeKind.HEADER):
            raise _InexpressibleError
        it, kind, review = self._id(change.entity), change.kind, self._report.review
        rest = [edit for edit in change.edits if edit.text.split(" ", 2)[1] not in _IMPLIED]
        if kind is ChangeKind.CREATED:
            labels = [
                edit for edit in rest if edit.text.startswith(f"{change.entity} {v.LABEL} ") and "'" not in edit.text
            ][:1]
            pairs = [pair for edit in labels if (pair := parse(edit.text).pair)]
            omitted = [f"that it is of the kind {review.noun(change.entity)}"] * (
                review.noun(change.entity) != Kind.CLASS
            )
            command = f"create node {it} {_quoted(pairs[0].value)}" if pairs else f"create {it}"
            return [command], [edit for edit in rest if edit not in labels], omitted
        if kind in (ChangeKind.DELETED, ChangeKind.MERGED, ChangeKind.SPLIT, ChangeKind.DEPRECATED):
            omitted = [change.summary] * (kind is ChangeKind.SPLIT)
            if not review.comparison.new.describes(change.entity):
                return [f"delete {it}"], [], omitted + [change.summary] * (kind is ChangeKind.MERGED)
            replacement = f" with replacement {self._id(change.targets[0])}" if len(change.targets) == 1 else ""
            # To obsolete a node takes its edges away and changes its label.
            rest = [
                edit for edit in rest if edit.text.split(" ", 2)[1] not in (v.LABEL, v.SUBCLASS_OF, v.EQUIVALENT_CLASS)
            ]
            return [f"obsolete {it}{replacement}"], rest, omitted
        return ([f"unobsolete {it}"], rest, []) if kind is ChangeKind.REVIVED else ([], list(change.edits), [])

    def _edge(self, pair: Pair) -> str:
        predicate, value, _ = pair
        if predicate == v.SUBCLASS_OF and isinstance(value, Anonymous):
            return f"{self._id(value.value(v.ON_PROPERTY))} {self._id(value.value(v.owl('someValuesFrom')))}"
        if predicate not in (v.SUBCLASS_OF, v.SUBPROPERTY_OF):
            raise _InexpressibleError
        return f"{self._id(predicate)} {self._id(value)}"

    def _edit(self, change: Change, old: Pair | None, new: Pair | None) -> Iterator[str]:
        it, pair = self._id(change.entity), new or old
        if pair is None or (old and new and old.predicate != new.predicate and new.predicate not in _SCOPES):
            raise _InexpressibleError
        if pair.predicate == v.LABEL and old and new:
            yield f"rename {it} from {_quoted(old.value)} to {_quoted(new.value)}"
        elif pair.predicate == obo.DEFINITION:
            text = _quoted(new.value, with_language=False) if new else ""
            yield (
                f"change definition of {it} to {text}"
                if old and new
                else f"add definition {text} to {it}"
                if new
                else f"remove definition for {it}"
            )
        elif pair.predicate in _SCOPES:
            yield from [f"remove synonym {_quoted(old.value)} for {it}"] if old else ()
            yield from [f"create {_SCOPES[new.predicate]}synonym {_quoted(new.value)} for {it}"] if new else ()
        elif pair.predicate == obo.TAG_PROPERTIES["subset"] and is_iri(pair.value):
            yield from [f"remove {it} from subset {local_name(str(old.value))}"] if old else ()
            yield from [f"add {it} to subset {local_name(str(new.value))}"] if new else ()
        elif old and new and change.direction in _MOVES and pair.predicate == v.SUBCLASS_OF:
            yield f"{_MOVES[change.direction]} {it} from {self._id(old.value)} to {self._id(new.value)}"
        else:
            yield from [f"delete edge {it} {self._edge(old)}"] if old else ()
            yield from [f"create edge {it} {self._edge(new)}"] if new else ()
