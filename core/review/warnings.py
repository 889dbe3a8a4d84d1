"""What a reviewer should look at twice: deletions without notice, and deprecated terms that are still used."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ..diff.logical import logical_axiom
from ..diff.structural import Comparison, Status
from ..model import facts as f
from ..model.facts import Kind
from ..model.names import Names
from ..phrases import listed

# For up to this many terms, one pattern is quicker than splitting every statement.
_MOST_SEARCHED = 200
_TERMS = {Kind.CLASS, Kind.CONCEPT, Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.PROPERTY, Kind.INDIVIDUAL}


def warnings_of(comparison: Comparison, names: Names) -> dict[str, list[str]]:
    """By entity."""
    old, new = comparison.old, comparison.new
    found = defaultdict(list)
    retired = {
        entity: "deprecated"
        for entity in comparison.groups
        if new.is_deprecated(entity) and not old.is_deprecated(entity)
    }
    for entity, (removed, added) in comparison.groups.items():
        if added or comparison.status(entity) is not Status.REMOVED or old.kind(entity) not in _TERMS:
            continue
        # A lone declaration, or a term that an import now describes, was never this ontology's to keep.
        if not new.kinds(entity) and (len(removed) > 1 or not new.children(f.Hierarchy.CLASSES, entity)):
            retired[entity] = "deleted"
            if not old.is_deprecated(entity):
                found[entity].append("deleted without having been deprecated first")
    users: dict[str, set[str]] = defaultdict(set)
    terms = set(retired)
    for text in _mentioning(new.statements(), terms) if terms else ():
        for term in terms.intersection(text.split(" ")):
            users[term].update(_users(text, term, comparison))
    for entity, using in users.items():
        if using:
            found[entity].append(f"{retired[entity]} but still used by {listed(sorted(map(names, using)))}")
    for text in (text for text in comparison.added if text[-1] != '"'):
        for term in {
            word for word in text.split(" ")[2:] if word[:1] == "<" and word not in terms and new.is_deprecated(word)
        }:
            for user in _users(text, term, comparison):
                found[user].append(f"newly uses {names(term)}, which is deprecated")
    return {entity: sorted(set(texts)) for entity, texts in found.items()}


def _mentioning(statements: Iterable[str], terms: set[str]) -> list[str]:
    # A text that is given to an entity can use nothing but its property.
    statements = [text for text in statements if text[-1] != '"' or text.split(" ", 2)[1] in terms]
    if len(terms) > _MOST_SEARCHED:
        return [text for text in statements if not terms.isdisjoint(text.split(" "))]
    search = re.compile("|".join(map(re.escape, terms))).search
    # A loop, since one long call would keep other threads waiting.
    return [text for text in statements if search(text)]


def _users(text: str, term: str, comparison: Comparison) -> list[str]:
    """The entities in good standing that a statement builds on a term. An annotation that points to it does not."""
    new = comparison.new
    others = [entity for entity in f.subjects(text) if entity != term and not new.is_deprecated(entity)][:1]
    is_placing = any(role in f.Hierarchy.__members__.values() for role, _, _ in f.facts(text))
    return others if others and (is_placing or logical_axiom(text, new)) else []
