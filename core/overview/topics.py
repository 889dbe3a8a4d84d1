"""Sorts the kinds of change into the overview's topics, and has the words for each."""

from typing import NamedTuple

from ..phrases import counted
from ..review.changes import Change, ChangeKind
from ..review.review import Review
from .values import Tone


class Topic(NamedTuple):
    """The changes that one line counts. Every change belongs to exactly one topic."""

    name: str
    tone: Tone
    singular: str
    plural: str


CREATED = Topic("created", Tone.NEW, "new term", "new terms")
# Such as the alternative ids of OBO, which OWL spells as deprecated classes.
BORN_OBSOLETE = Topic("added-obsolete", Tone.RETIRED, "id added as obsolete", "ids added as obsolete")
DELETED = Topic("deleted", Tone.RETIRED, "term deleted", "terms deleted")
OBSOLETED = Topic("obsoleted", Tone.RETIRED, "term obsoleted", "terms obsoleted")
MOVED = Topic("moved", Tone.MOVED, "term moved", "terms moved")
RENAMED = Topic("renamed", Tone.MOVED, "change of IRI", "changes of IRI")
RELOCATED = Topic("relocated", Tone.MOVED, "term relocated", "terms relocated")
REVIVED = Topic("revived", Tone.NEW, "term revived", "terms revived")
AXIOMS = Topic("axioms", Tone.AXIOMS, "change to axioms", "changes to axioms")
REWRITTEN = Topic("rewritten", Tone.WORDING, "rewrite", "rewrites")
ANNOTATIONS = Topic("annotations", Tone.WORDING, "annotation edit", "annotation edits")
# In the order of their lines.
TOPICS = (
    DELETED,
    CREATED,
    OBSOLETED,
    BORN_OBSOLETE,
    MOVED,
    RENAMED,
    RELOCATED,
    REVIVED,
    AXIOMS,
    REWRITTEN,
    ANNOTATIONS,
)

_TOPICS_BY_KIND = {
    ChangeKind.CREATED: CREATED,
    ChangeKind.DELETED: DELETED,
    ChangeKind.DEPRECATED: OBSOLETED,
    ChangeKind.MERGED: OBSOLETED,
    ChangeKind.SPLIT: OBSOLETED,
    ChangeKind.MOVED: MOVED,
    ChangeKind.RENAMED: RENAMED,
    ChangeKind.NAMESPACE: RENAMED,
    ChangeKind.RELOCATED: RELOCATED,
    ChangeKind.REVIVED: REVIVED,
    ChangeKind.REWRITTEN: REWRITTEN,
    ChangeKind.RELABELLED: ANNOTATIONS,
    ChangeKind.DEFINITION: ANNOTATIONS,
    ChangeKind.SYNONYM: ANNOTATIONS,
    ChangeKind.MAPPING: ANNOTATIONS,
    ChangeKind.ANNOTATION: ANNOTATIONS,
    ChangeKind.HEADER: ANNOTATIONS,
    ChangeKind.AXIOM_ANNOTATION: ANNOTATIONS,
    ChangeKind.WHITESPACE: ANNOTATIONS,
    ChangeKind.DECLARATION: ANNOTATIONS,
}
# A kind that is not here is told by its own name, as in "3 deleted".
_NOUNS = {
    ChangeKind.NAMESPACE: ("namespace moved", "namespaces moved"),
    ChangeKind.RENAMED: ("IRI changed", "IRIs changed"),
    ChangeKind.CREATED: ("new term", "new terms"),
    ChangeKind.RELOCATED: ("relocated to another file", "relocated to another file"),
    ChangeKind.RESTRICTION: ("restriction", "restrictions"),
    ChangeKind.DOMAIN: ("domain", "domains"),
    ChangeKind.RANGE: ("range", "ranges"),
    ChangeKind.CHARACTERISTICS: ("characteristic", "characteristics"),
    ChangeKind.DISJOINTNESS: ("disjointness axiom", "disjointness axioms"),
    ChangeKind.AXIOM: ("other axiom", "other axioms"),
    ChangeKind.INDIVIDUAL: ("fact about an individual", "facts about individuals"),
    ChangeKind.SHAPE: ("constraint of a shape", "constraints of shapes"),
    ChangeKind.IMPORT: ("import", "imports"),
    ChangeKind.RELABELLED: ("label", "labels"),
    ChangeKind.DEFINITION: ("definition", "definitions"),
    ChangeKind.SYNONYM: ("synonym", "synonyms"),
    ChangeKind.MAPPING: ("mapping", "mappings"),
    ChangeKind.ANNOTATION: ("other annotation", "other annotations"),
    ChangeKind.HEADER: ("in the header", "in the header"),
    ChangeKind.AXIOM_ANNOTATION: ("on an axiom", "on axioms"),
    ChangeKind.WHITESPACE: ("of spacing only", "of spacing only"),
    ChangeKind.DECLARATION: ("declaration", "declarations"),
}


def topic_of(review: Review, change: Change) -> Topic:
    topic = _TOPICS_BY_KIND.get(change.kind, AXIOMS)
    if topic is CREATED and review.comparison.new.is_deprecated(change.entity):
        return BORN_OBSOLETE
    return topic


def counted_kind(number: int, kind: ChangeKind) -> str:
    """Returns "1 restriction" or "12 deleted"."""
    singular, plural = _NOUNS.get(kind, (kind.words, kind.words))
    return counted(number, singular, plural)
