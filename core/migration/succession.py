"""Follows a term through a row of releases to what stands for it in the last."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.facts import DEPRECATED, HIERARCHY_KINDS, LABEL, ROLES, Hierarchy, Kind
from ..model.label_facts import label_text
from ..model.names import Names
from ..model.namespaces import moved_to, namespace_of
from ..model.ontology import Ontology
from ..model.retirement import CONSIDER, REPLACED_BY
from ..model.scans import triples_with
from ..model.types import Iri
from ..references.identifiers import id_space
from ..review.changes import Answers
from ..review.review import Review
from .fates import Candidate, Fate, Outcome
from .release import Release

# A literal with a prefix that nobody declared is read as an OBO id. That is to be trusted only with a number.
_UNNUMBERED_OBO_ID = re.compile(re.escape(f"<{v.obo.iri}") + r"\D*")
_LONGEST_CHAIN = 100
_FITTING = {
    Kind.PROPERTY: HIERARCHY_KINDS[Hierarchy.PROPERTIES],
    Kind.ANNOTATION_PROPERTY: HIERARCHY_KINDS[Hierarchy.PROPERTIES],
    Kind.CONCEPT: {Kind.CONCEPT, Kind.INDIVIDUAL},
}


class Succession:
    """Only what a release states or a person confirmed leads to a replacement. A guess is only ever a candidate."""

    def __init__(
        self,
        old: Ontology,
        new: Ontology,
        *,
        between: Callable[[], Sequence[Ontology]] = tuple,
        answers: Answers | None = None,
        choices: Mapping[Iri, Iri] | None = None,
        review: Callable[[], Review] | None = None,
    ) -> None:
        """`answers` apply to terms that are retired or gone, and `choices` to any, whatever the releases say.

        The releases `between`, oldest first, and the `review` with its guesses are fetched only for a lost term.
        """
        self.new = new
        self.names = Names(new, old)
        self._old = Release(old, new)
        self._new = Release(new)
        self._between = between
        self._answers = answers or {}
        self._choices = choices or {}
        self._make_review = review
        self._confirmed: dict[Iri, set[Iri]] = defaultdict(set)
        for (former, latter), is_confirmed in self._answers.items():
            if is_confirmed:
                self._confirmed[former].add(latter)
        self._fates: dict[Iri, Fate] = {}

    def knows(self, term: Iri) -> bool:
        return self._new.has(term) or self._old.has(term) or term in self._new.claims or term in self._choices

    def may_know(self, term: Iri) -> bool:
        """Tells whether a term lies in an id space of which the releases or the user say anything."""
        return id_space(term) in self._id_spaces

    def fate(self, term: Iri) -> Fate:
        if term not in self._fates:
            if not self.may_know(term):
                return Fate(Outcome.FOREIGN)
            fate = self._follow(term, ())
            if fate.outcome in (Outcome.UNKNOWN, Outcome.FOREIGN):
                # A table may hold any number of these.
                return fate
            self._fates[term] = fate
        return self._fates[term]

    def retired_terms(self) -> set[Iri]:
        """Returns terms among which are all that are not current."""
        new = self._new.ontology
        terms = {*self._new.claims, *self._confirmed, *self._choices, *new.entities_with(DEPRECATED)}
        terms.update(subject for subject, _, _ in triples_with(new.statements_naming(REPLACED_BY), REPLACED_BY))
        for release in self._earlier:
            terms.update(release.claims)
            terms.update(release.dropped_subjects())
        return terms

    @lazy
    def _earlier(self) -> list[Release]:
        """The releases before the last, newest first."""
        row = [self._old.ontology, *self._between(), self._new.ontology]
        return [Release(ontology, following) for ontology, following in pairwise(row)][::-1]

    def _newest_first(self) -> Iterator[Release]:
        yield self._new
        yield from self._earlier

    @lazy
    def _id_spaces(self) -> set[str]:
        spaces = set(map(id_space, [*self._new.claims, *self._choices, *self._confirmed]))
        # Those may be whole namespaces.
        spaces.update(self._choices, self._confirmed)
        for release in (self._old, self._new):
            pointing = triples_with(release.ontology.statements_naming(REPLACED_BY), REPLACED_BY)
            for term in release.ontology.entities_with(*ROLES).union(subject for subject, _, _ in pointing):
                if id_space(term) not in spaces and release.has(term):
                    spaces.add(id_space(term))
        return spaces

    def _is_current(self, term: Iri) -> bool:
        """A term that has moved into an import still counts."""
        is_there = self._new.has(term) or (self._new.ontology.kinds(term) and not self._new.ontology.describes(term))
        return bool(is_there) and not self._new.is_retired(term)

    def _follow(self, term: Iri, path: tuple[Iri, ...]) -> Fate:
        """`path` holds the terms that led here."""
        if term in path or len(path) > _LONGEST_CHAIN:
            return Fate(Outcome.LEFT, "part of a circle of replacements")
        if path and self._is_current(term):
            return Fate(Outcome.CURRENT)
        chosen = self._chosen(term)
        if chosen == term:
            return Fate(Outcome.CURRENT if self._is_current(term) else Outcome.KEPT, "kept by your choice")
        if chosen:
            return self._through({chosen}, term, path, is_confirmed=True)
        if self._is_current(term):
            return Fate(Outcome.CURRENT)
        if confirmed := self._confirmed_heirs(term):
            return self._through(confirmed, term, path, is_confirmed=True)
        for release in self._newest_first():
            if heirs := release.heirs(term):
                return self._unless_doubtful(self._through(heirs, term, path, is_confirmed=False), term, release)
            if release.has(term):
                return self._without_heir(term, release, path)
        return Fate(Outcome.UNKNOWN, "in none of the releases")

    def _unless_doubtful(self, fate: Fate, term: Iri, release: Release) -> Fate:
        """Leaves to a person what a release states, if that is not simply one term of the same sort."""
        heir = fate.replacement
        if heir is None:
            return fate
        name = self.names.prefixed(heir)
        sorts, heirs_sorts = self._sorts_of(term), _sorts(self.new, heir)
        if release.other_replacements(term):
            reason = f"replaced by {name}, and also by something that is no term"
        elif self._is_mere_address(fate.chain[0], term, release):
            reason = f"replaced by the text {name}, which may be a web page and no term"
        elif sorts and heirs_sorts and sorts.isdisjoint(heirs_sorts) and not fate.is_confirmed:
            reason = f"replaced by another kind of entity: {self._kind_of(term)} by {self.new.kind(heir)}"
        else:
            return fate
        return Fate(Outcome.LEFT, reason, candidates=(Candidate(heir, "stated replacement"),))

    def _sorts_of(self, term: Iri) -> set[Kind]:
        """Goes by the old release first, since a retired term may be declared as anything."""
        return _sorts(self._old.ontology, term) or _sorts(self.new, term)

    def _kind_of(self, term: Iri) -> Kind:
        return (self._old.ontology if self._old.ontology.kinds(term) else self.new).kind(term)

    def _is_mere_address(self, heir: Iri, term: Iri, release: Release) -> bool:
        if heir.startswith(v.obo.iri, 1) or self.knows(heir) or self.new.kinds(heir) or release.has(heir):
            return False
        return release.may_be_a_page(term, heir)

    def _chosen(self, term: Iri) -> Iri | None:
        if term in self._choices:
            return self._choices[term]
        if (namespace := self._choices.get(namespace_of(term))) and self._new.has(moved_to(namespace, term)):
            return moved_to(namespace, term)
        return None

    def _confirmed_heirs(self, term: Iri) -> set[Iri]:
        if term in self._confirmed:
            return self._confirmed[term]
        moved = {moved_to(namespace, term) for namespace in self._confirmed.get(namespace_of(term), ())}
        return {heir for heir in moved if any(release.has(heir) for release in self._newest_first())}

    def _through(self, heirs: set[Iri], term: Iri, path: tuple[Iri, ...], *, is_confirmed: bool) -> Fate:
        """Several replacements count as one only if they all end in the same term."""
        fates = [self._through_one(heir, (*path, term), is_confirmed) for heir in sorted(heirs)]
        if len(fates) == 1:
            return fates[0]
        ends = {fate.replacement for fate in fates}
        if len(ends) == 1 and None not in ends:
            return min(fates, key=lambda fate: len(fate.chain))
        candidates: list[Candidate] = []
        for fate in fates:
            candidates += [Candidate(fate.replacement, "stated replacement")] if fate.replacement else fate.candidates
        return Fate(Outcome.LEFT, f"replaced by {len(heirs)} terms", candidates=_distinct(candidates))

    def _through_one(self, heir: Iri, path: tuple[Iri, ...], is_confirmed: bool) -> Fate:
        further = self._follow(heir, path)
        name = self.names.prefixed(heir)
        reason = "confirmed by you" if is_confirmed else "stated by the release"
        if further.outcome in (Outcome.CURRENT, Outcome.KEPT):
            return Fate(Outcome.REPLACED, reason, (heir,), is_confirmed=is_confirmed)
        if further.outcome is Outcome.REPLACED:
            reason = "confirmed by you" if further.is_confirmed else reason
            chain = (heir, *further.chain)
            return Fate(Outcome.REPLACED, reason, chain, is_confirmed=is_confirmed or further.is_confirmed)
        if further.outcome is Outcome.UNKNOWN and self._is_elsewhere(heir, path):
            reason += "; it belongs to another ontology, and was not looked up there"
            return Fate(Outcome.REPLACED, reason, (heir,), is_confirmed=is_confirmed)
        return Fate(Outcome.LEFT, f"replaced by {name}, which is {further.reason}", candidates=further.candidates)

    def _is_elsewhere(self, heir: Iri, path: tuple[Iri, ...]) -> bool:
        is_alike = any(id_space(term) == id_space(heir) for term in path)
        return not is_alike and not _UNNUMBERED_OBO_ID.fullmatch(heir)

    def _without_heir(self, term: Iri, release: Release, path: tuple[Iri, ...]) -> Fate:
        """`release` is the last that has the term."""
        leads = [Candidate(other, "suggested by the release") for other in sorted(release.pointed_to(term, CONSIDER))]
        if release is self._new:
            reason = "deprecated with no replacement"
            leads += [Candidate(other, "its replacement in the old release") for other in self._old_heirs(term)]
        else:
            reason = "gone from the new release"
            leads += self._guesses(term, release)
        candidates = []
        for other, evidence in leads:
            if self._answers.get((term, other)) is not False:
                candidates += [Candidate(end, evidence) for end in self._ends_of(other, (*path, term))]
        return Fate(Outcome.LEFT, reason, candidates=_distinct(candidates))

    def _old_heirs(self, term: Iri) -> list[Iri]:
        return sorted(self._old.pointed_to(term, REPLACED_BY))

    def _ends_of(self, lead: Iri, path: tuple[Iri, ...]) -> list[Iri]:
        """Returns what a suggested term stands for today, so that no retired term is offered."""
        if self._is_current(lead):
            return [lead]
        fate = self._through_one(lead, path, is_confirmed=False)
        return [fate.replacement] if fate.replacement else [candidate.term for candidate in fate.candidates]

    def _guesses(self, term: Iri, release: Release) -> Iterator[Candidate]:
        if review := self._review:
            if rename := review.renaming.cause(term):
                yield Candidate(
                    review.renaming.forward(term), f"guessed rename, {rename.confidence}: {rename.evidence}"
                )
            elif term in review:
                for change in review.changes(term):
                    for target in change.targets:
                        yield Candidate(target, f"guess: {change.summary}")
        for value in release.ontology.values(LABEL, term):
            for namesake in sorted(self._by_label.get(label_text(value).casefold(), ())):
                yield Candidate(namesake, "guess: it has the same label")

    @lazy
    def _review(self) -> Review | None:
        return self._make_review() if self._make_review else None

    @lazy
    def _by_label(self) -> dict[str, set[Iri]]:
        found = defaultdict(set)
        for term, value in self._new.ontology.facts(LABEL):
            found[label_text(value).casefold()].add(term)
        return found


def _sorts(ontology: Ontology, term: Iri) -> set[Kind]:
    """Returns the places in which a term can stand. A plain or annotation property fits those of any property."""
    sorts: set[Kind] = set()
    for kind in map(Kind, ontology.kinds(term)):
        sorts |= _FITTING.get(kind, {kind})
    return sorts


def _distinct(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    by_term: dict[Iri, Candidate] = {}
    for candidate in candidates:
        by_term.setdefault(candidate.term, candidate)
    return tuple(by_term.values())
