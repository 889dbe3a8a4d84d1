"""What speaks for and against a rename, and how sure that makes it. docs/review.md gives the rules in words."""

from __future__ import annotations

from dataclasses import dataclass

from ..phrases import counted, listed
from .changes import Confidence
from .rename_matching import Overlap

# A look-alike may be put in the place of a deleted entity once or twice.
_TELLING_USES = 3
_MANY_USES = 10


@dataclass(frozen=True)
class Signs:
    """How a created entity compares with a deleted one of its kind."""

    overlap: Overlap
    same_label: bool
    # Another entity has that label too.
    is_label_shared: bool
    # Both have labels, and none in common.
    other_label: bool
    label_is_synonym: bool
    # As "about" is a part of "is about".
    label_is_part: bool
    same_local_name: bool
    same_definition: bool
    other_definition: bool
    same_parent: bool
    # Neither lies under a parent of the other.
    other_place: bool
    same_axiom: bool
    # How many statements of other entities used the old one, and now use the new one.
    uses: int
    # Most of what was deleted comes back with its label, as when a release gives every term a number.
    is_in_wave: bool

    def confidence(self) -> Confidence | None:
        """Returns None if they are not to be shown as a rename."""
        if self.same_label and self.same_local_name:
            return Confidence.LIKELY if self._doubts == 2 else Confidence.NEAR_CERTAIN
        if self.same_label:
            return self._with_the_label()
        if self.same_local_name:
            return self._with_the_local_name()
        return self._under_another_name()

    @property
    def _doubts(self) -> int:
        return [self.other_definition, self.other_place].count(True)

    @property
    def _supports(self) -> int:
        return [self.same_definition, self.same_parent, self.same_axiom, self.uses > 0].count(True)

    def _with_the_label(self) -> Confidence | None:
        is_identified = self.same_definition or self.uses > 0
        if self._doubts == 2 and not self.uses:
            return None
        if not self._supports:
            return self._by_the_label_alone()
        if self._doubts:
            return Confidence.LIKELY if is_identified or self.is_in_wave else Confidence.DOUBTFUL
        if self.is_label_shared and not (is_identified and self._supports > 1):
            return Confidence.LIKELY
        if is_identified or self._supports > 1 or self.is_in_wave:
            return Confidence.NEAR_CERTAIN
        return Confidence.LIKELY

    def _by_the_label_alone(self) -> Confidence | None:
        if self.is_label_shared:
            return None
        if self.is_in_wave:
            return Confidence.DOUBTFUL if self._doubts else Confidence.LIKELY
        return None if self._doubts else Confidence.DOUBTFUL

    def _with_the_local_name(self) -> Confidence | None:
        if self.same_definition or self.uses >= _TELLING_USES:
            return Confidence.LIKELY if self._doubts or self.other_label else Confidence.NEAR_CERTAIN
        # Two vocabularies that number their terms have local names in common by chance.
        if self.other_label and not (self.uses or self.label_is_synonym):
            return None
        if self.overlap.total and self.overlap.likeness < 0.25:
            return None
        if self._supports and not (self._doubts or self.other_label):
            return Confidence.LIKELY
        return Confidence.DOUBTFUL

    def _under_another_name(self) -> Confidence | None:
        """Siblings share their parent and axioms, so only what tells one from the others counts."""
        shared, likeness = self.overlap.shared, self.overlap.likeness
        if self.same_definition and self._supports > 1:
            is_backed = self.uses > 0 or self.label_is_synonym or self.label_is_part or not self.other_label
            return Confidence.LIKELY if is_backed else Confidence.DOUBTFUL
        if self.other_label:
            is_alike = shared >= 3 and likeness >= 0.5
            is_match = is_alike and (self.label_is_synonym or self.uses >= _TELLING_USES)
        else:
            is_match = shared >= 2 and likeness >= 0.6
        if not is_match or self._doubts == 2:
            return None
        if self._doubts:
            return Confidence.DOUBTFUL
        is_backed = self.label_is_synonym or self.uses >= (_MANY_USES if self.other_label else _TELLING_USES)
        return Confidence.LIKELY if is_backed else Confidence.DOUBTFUL

    def score(self) -> float:
        """Ranks the rivals for one entity."""
        return self.overlap.likeness + [self.same_label, self.same_local_name, self.same_definition].count(True)

    def words(self) -> str:
        """Returns words such as "the same label and parent, 2 of 4 statements in common, but another definition"."""
        kept = _those_that_hold(
            {
                "label": self.same_label,
                "local name": self.same_local_name,
                "definition": self.same_definition,
                "parent": self.same_parent,
            }
        )
        reasons = [f"the same {listed(kept)}"] if kept else []
        if self.label_is_synonym:
            reasons.append("the label of one as a synonym of the other")
        if self.uses:
            reasons.append(f"{counted(self.uses, 'use')} taken over")
        if self.is_in_wave and self.same_label and self._supports < 2:
            reasons.append("a new IRI for most other deleted terms too")
        reasons.append(self.overlap.words)
        changed = _those_that_hold(
            {"label": self.other_label, "definition": self.other_definition, "parent": self.other_place}
        )
        if changed:
            reasons.append(f"but another {listed(changed)}")
        if self.is_label_shared:
            reasons.append("though another term has that label too")
        return ", ".join(reasons)


def _those_that_hold(signs: dict[str, bool]) -> list[str]:
    return [word for word, holds in signs.items() if holds]
