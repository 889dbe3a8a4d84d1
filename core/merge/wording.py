"""Words each way of settling a conflict by what it will do there."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable

from ..model.facts import subjects
from ..model.names import one_line
from ..model.renderer import Line, Renderer
from ..model.terms import iri_value
from ..model.types import Iri
from ..phrases import shortened
from .conflicts import Conflict, ConflictKind, SideRename, Take
from .double_renames import shown_iri
from .sheets import Answer
from .sides import Side
from .three_way import Merge

# A longer value is not quoted on a button, and a longer name is cut.
_LONGEST_VALUE = 28
_TAG = re.compile(r" (?:@|\^\^)\S+$")
_POSSESSIVES = {Take.OURS: "our", Take.THEIRS: "their"}
_GENERAL = {
    Take.OURS: Answer(Take.OURS, "Keep our edits", "Keep what ours says here, and drop their edits"),
    Take.THEIRS: Answer(Take.THEIRS, "Keep their edits", "Keep what theirs says here, and drop our edits"),
    Take.BOTH: Answer(
        Take.BOTH, "Make both sides' edits", "Add what either side added, and remove what either removed"
    ),
    Take.BASE: Answer(Take.BASE, "Go back to the base", "Drop both sides' edits here"),
}


def _quoted(text: str) -> str:
    return f"“{shortened(one_line(text), _LONGEST_VALUE)}”"


class Wording:
    """Gives the conflicts of one merge their answers."""

    def __init__(self, merge: Merge) -> None:
        self._merge = merge
        self._renderer = Renderer(merge.names, merge.ours.ontology.kinds)
        self._free_iris = merge.free_iris
        self._renames_of: dict[Iri, list[SideRename]] = defaultdict(list)
        for rename in merge.renames:
            self._renames_of[rename.old].append(rename)

    def disputed_renames(self, conflict: Conflict) -> list[SideRename]:
        """Returns the renames of an entity that the other side deleted, or renamed in a way that cannot be joined."""
        if conflict.kind is not ConflictKind.BOTH_CHANGED or conflict.slot != "IRI" or conflict.renames:
            return []
        return self._renames_of.get(conflict.entity, [])

    def answers(self, conflict: Conflict) -> tuple[Answer, ...]:
        """Returns the answers that the conflict allows, in the order of their buttons."""
        if conflict.kind is ConflictKind.POSSIBLE_RENAME:
            answers = self._to_rename_question(conflict)
        elif conflict.asks_for_iri:
            answers = self._to_two_renames(conflict)
        elif conflict.kind is ConflictKind.ID_CLASH:
            answers = self._to_id_clash(conflict)
        else:
            answers = _relabelled(self._labels(conflict))
        return tuple(answer for answer in answers if answer.take in conflict.takes)

    def _labels(self, conflict: Conflict) -> dict[Take, str]:
        if renames := self.disputed_renames(conflict):
            return self._for_disputed_renames(conflict, renames)
        labellers: dict[ConflictKind, Callable[[Conflict], dict[Take, str]]] = {
            ConflictKind.BOTH_CHANGED: self._for_one_slot,
            ConflictKind.REMOVED_BUT_USED: self._for_removal,
            ConflictKind.LOCKED: lambda _: {Take.OURS: "Keep it as it is locked"},
            ConflictKind.CYCLE: lambda _: {Take.BOTH: "Accept the cycle"},
            ConflictKind.INCOHERENT: lambda _: {Take.BOTH: "Accept the contradiction"},
        }
        if conflict.kind not in labellers:
            return {}
        return labellers[conflict.kind](conflict)

    def _for_one_slot(self, conflict: Conflict) -> dict[Take, str]:
        """Names the values, if no side has more than one and they all lie in one slot of the entity."""
        lines: dict[Take, Line] = {}
        for take in (Take.OURS, Take.THEIRS, Take.BASE):
            statements = self._merge.statements_of(conflict.axioms, take)
            if len(statements) > 1 or any(conflict.entity not in subjects(each) for each in statements):
                return {}
            if statements:
                lines[take] = self._renderer.line(min(statements), conflict.entity)
        if not lines:
            return {}

        slot = shortened(next(iter(lines.values())).slot, _LONGEST_VALUE)
        labels = dict.fromkeys(_POSSESSIVES, f"Remove the {slot}")
        labels[Take.BASE] = "Keep neither"
        values = {_without_tag(line.value) for line in lines.values()}
        # Only values that are short and differ tell the buttons apart.
        can_quote = len(values) == len(lines) and max(map(len, values)) <= _LONGEST_VALUE
        for take, line in lines.items():
            labels[take] = _keeping(take, line, can_quote=can_quote)

        both = self._merge.statements_of(conflict.axioms, Take.BOTH)
        if len(both) > 1:
            labels[Take.BOTH] = "Keep both values"
        elif Take.OURS in lines and Take.THEIRS in lines:
            labels[Take.BOTH] = "Combine both edits"
        return labels

    def _for_disputed_renames(self, conflict: Conflict, renames: list[SideRename]) -> dict[Take, str]:
        labels = {}
        for side in (self._merge.ours, self._merge.theirs):
            if verb := _removal_by(side, conflict.entity):
                labels[side.name] = f"{verb} {_quoted(self._merge.names(conflict.entity))}"
        for rename in renames:
            labels[rename.side] = f"Rename it to {self._typable(rename.new)}"
        return labels

    def _for_removal(self, conflict: Conflict) -> dict[Take, str]:
        merge = self._merge
        name = _quoted(merge.names(conflict.entity))
        for remover, user in ((merge.ours, merge.theirs), (merge.theirs, merge.ours)):
            verb = _removal_by(remover, conflict.entity)
            if verb and not _removal_by(user, conflict.entity):
                return {
                    remover.name: f"{verb} {name}",
                    user.name: f"Keep {name}",
                    Take.BOTH: f"{verb} it, but keep {_POSSESSIVES[user.name]} edits",
                }
        return {}

    def _to_id_clash(self, conflict: Conflict) -> list[Answer]:
        merge = self._merge
        ours = merge.ours.ontology.label(conflict.entity)
        theirs = merge.theirs.ontology.label(conflict.entity)
        names = {Take.OURS: "ours", Take.THEIRS: "theirs"}
        if ours and theirs and _quoted(ours) != _quoted(theirs):
            names = {Take.OURS: _quoted(ours), Take.THEIRS: _quoted(theirs)}
        offered = self._typable(self._free_iris[conflict.entity])
        answers = []
        for side, take in ((Take.OURS, Take.RENUMBER_OURS), (Take.THEIRS, Take.RENUMBER_THEIRS)):
            effect = f"Keep both entities, and give {side} another IRI wherever it is used, such as {offered}"
            prompt = f"The new IRI, prefixed name or OBO id for {names[side]}. The next free one is offered."
            answers.append(Answer(take, f"Renumber {names[side]}…", effect, prompt=prompt, offered=offered))
        labels = {side: f"Keep only {name}" for side, name in names.items()}
        labels[Take.BOTH] = "Make them one"
        ours_alone, theirs_alone, both, _ = _relabelled(labels)
        return [ours_alone, theirs_alone, both, *answers]

    def _to_rename_question(self, conflict: Conflict) -> list[Answer]:
        rename = conflict.renames[0]
        old, new = (self._typable(entity) for entity in (rename.old, rename.new))
        other = "our" if rename.side is Take.THEIRS else "their"
        label = f"Yes, {shortened(old, _LONGEST_VALUE)} became {shortened(new, _LONGEST_VALUE)}"
        return [
            Answer(Take.RENAME, label, f"Carry {other} edits over from {old} to {new}"),
            Answer(Take.NO_RENAME, "No, they are different things", f"Take {old} as deleted, and {new} as new"),
        ]

    def _to_two_renames(self, conflict: Conflict) -> list[Answer]:
        ours, theirs = conflict.renames
        answers = []
        for take, verb, entity in (
            (Take.OURS, "Call it", ours.new),
            (Take.THEIRS, "Call it", theirs.new),
            (Take.BASE, "Go back to", conflict.entity),
        ):
            name = self._typable(entity)
            answers.append(Answer(take, f"{verb} {name}", f"Use {name} everywhere, and keep both sides' other edits"))
        effect = "Give it a third IRI, and keep both sides' other edits"
        prompt = f"The new IRI, prefixed name or OBO id for {self._typable(conflict.entity)}"
        return [*answers, Answer(Take.RENAME, "Call it something else…", effect, prompt=prompt)]

    def _typable(self, entity: Iri) -> str:
        name = shown_iri(self._merge.names, entity)
        return iri_value(entity) if name == entity else name


def _relabelled(labels: dict[Take, str]) -> list[Answer]:
    return [answer._replace(label=labels.get(take, answer.label)) for take, answer in _GENERAL.items()]


def _without_tag(value: str) -> str:
    """Drops the language or datatype that ends a rendered value."""
    return _TAG.sub("", value)


def _keeping(take: Take, line: Line, *, can_quote: bool) -> str:
    slot = shortened(line.slot, _LONGEST_VALUE)
    value = _quoted(_without_tag(line.value))
    if take is Take.BASE:
        return f"Go back to {value}" if can_quote else "Go back to the base"
    if can_quote:
        return f"Keep {slot} {value}"
    return f"Keep {_POSSESSIVES[take]} {slot}"


def _removal_by(side: Side, entity: Iri) -> str:
    """Returns the verb for what a side did to an entity of the base, or nothing if it lives on there."""
    if not side.ontology.describes(entity):
        return "Delete"
    if side.ontology.is_deprecated(entity) and not side.base.is_deprecated(entity):
        return "Deprecate"
    return ""
