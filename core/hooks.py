"""The named points at which the papers' specialist features plug in.

A hook is named here by text, and its module is imported only once the hook applies. So a save in a repository without
linked instances, or a grade of an ontology that describes no service, never loads or runs specialist code.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple


class Consent(Enum):
    """How much an after-save hook may do, without asking, to the data that depends on what was saved."""

    NOTHING = auto()
    RENAMES = auto()
    ANYTHING = auto()
    # The data stays as it is, to be carried over later.
    LEAVE = auto()


class SavePoint(Enum):
    """The first two run inside the save's transaction, and are given a `history.save.SaveEvent`."""

    # The hook may refuse the version by raising a CheckError.
    BEFORE_SAVE = auto()
    # The hook may save further versions and write files.
    AFTER_SAVE = auto()
    # A branch took in versions that were saved elsewhere. The hook gets the store and the model, and returns warnings.
    AFTER_FAST_FORWARD = auto()


class SaveHook(NamedTuple):
    point: SavePoint
    target: str
    # It applies to a repository that has a row in one of these tables.
    tables: tuple[str, ...]


class GradingHook(NamedTuple):
    """Its function takes a `Change`, and returns an `Impact` or None to leave the grade as it is."""

    target: str
    # It applies to a change in whose statements this text occurs.
    marker: str


class QueryLanguageHook(NamedTuple):
    """A language other than SPARQL. `query/engine.py` gives the signatures of the two kinds."""

    target: str
    # Whether one query ranges over all the states of a branch. Otherwise it is asked of one version at a time.
    ranges_over_history: bool


class HistoryFormHook(NamedTuple):
    """A form in which a whole history is one document. `temporal/documents/formats.py` calls its functions."""

    title: str
    extension: str
    writer: str
    reader: str
    # Tells whether a document has this form. The form that has none reads whatever no other recognises.
    recogniser: str | None
    # Whether it holds one branch, and not the whole graph of versions.
    is_linear: bool = True


SAVE_HOOKS = (
    SaveHook(SavePoint.BEFORE_SAVE, "towl.hooks:refuse_changes_to_constants", ("annotation_set",)),
    SaveHook(SavePoint.AFTER_SAVE, "towl.hooks:propagate_to_instances", ("instance_link", "annotation_set")),
    SaveHook(SavePoint.AFTER_FAST_FORWARD, "towl.hooks:left_behind_warnings", ("instance_link",)),
)

GRADING_HOOKS = (GradingHook("services.interface_grades:service_impact", "daml.org/services/"),)

QUERY_LANGUAGES = {
    "rules": QueryLanguageHook("owl_s_t.rules:answer_rule", ranges_over_history=True),
    "swsql": QueryLanguageHook("services.swsql.runner:answer_request", ranges_over_history=False),
}

HISTORY_FORMS = {
    "trig": HistoryFormHook(
        title="TriG with PROV-O",
        extension=".trig",
        writer="temporal.documents.trig:write_trig",
        reader="temporal.documents.trig:read_trig",
        recogniser="temporal.documents.trig:may_be_trig",
        is_linear=False,
    ),
    "tags": HistoryFormHook(
        title="Temporal-tagged OWL",
        extension=".towl",
        writer="temporal_tags.writer:write_tags",
        reader="temporal_tags.reader:read_tags",
        recogniser="temporal_tags.reader:has_tags",
    ),
    "owl-s-t": HistoryFormHook(
        title="OWL-S(T)",
        extension=".owlst",
        writer="owl_s_t.writer:write_owl_s_t",
        reader="owl_s_t.reader:read_owl_s_t",
        recogniser=None,
    ),
}


@cache
def load_hook(target: str) -> Callable[..., Any]:
    """Imports the function that `package.module:function` names, inside the core."""
    module, _, name = target.partition(":")
    function: Callable[..., Any] = getattr(import_module(f".{module}", __package__), name)
    return function


def save_hooks(point: SavePoint, has_rows: Callable[[str], bool]) -> Iterator[Callable[..., Any]]:
    """Yields the functions at a point that apply to a repository."""
    for hook in SAVE_HOOKS:
        if hook.point is point and any(has_rows(table) for table in hook.tables):
            yield load_hook(hook.target)
