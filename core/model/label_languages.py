"""Counts the languages that labels are written in."""

from collections import Counter

from .facts import LABEL
from .ontology import Ontology


def count_label_languages(ontology: Ontology) -> Counter[str]:
    """Returns how many labels have each language tag."""
    tags: Counter[str] = Counter()
    for _entity, label in ontology.facts(LABEL):
        # A literal without a tag ends with its closing quote or with a datatype.
        if not label.endswith(('"', ">")):
            tags[label.rpartition('"@')[2]] += 1
    return tags
