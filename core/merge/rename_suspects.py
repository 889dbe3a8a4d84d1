"""The look-alikes that a merge asks about: more than a diff shows, since a needless question costs little."""

from __future__ import annotations

from ..phrases import listed
from ..review.changes import Confidence
from ..review.rename_matching import Match, Overlap, Profile, RenameMatcher


class SuspectMatcher(RenameMatcher):
    """Takes enough statements in common for a rename, whatever the labels say."""

    def _judge(self, old: Profile, new: Profile) -> Match | None:
        overlap = Overlap.of(old, new)
        has_same_label = not old.labels.isdisjoint(new.labels)
        has_same_local_name = old.local_name == new.local_name

        if has_same_label or has_same_local_name:
            is_match = overlap.likeness >= 0.25 or (has_same_local_name and (has_same_label or overlap.total == 0))
        elif old.labels and new.labels:
            is_match = overlap.shared >= 3 and overlap.likeness >= 0.5
        else:
            is_match = overlap.shared >= 2 and overlap.likeness >= 0.6
        if not is_match:
            return None

        score = overlap.likeness
        evidence = []
        if has_same_label:
            score += 1
            evidence.append("the same label")
        if has_same_local_name:
            score += 1
            evidence.append("the same local name")
        return Match(score, listed([*evidence, overlap.words]), Confidence.DOUBTFUL)
