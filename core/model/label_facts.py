"""Reads label facts. The value of each is the label's literal behind one digit that ranks its predicate."""

from collections import Counter
from typing import Any

from .facts import LABEL
from .ontology import Ontology
from .terms import literal_parts


def label_text(value: str) -> str:
    literal: Any = value[1:]
    return literal_parts(literal).text


def count_label_languages(ontology: Ontology) -> Counter[str]:
    """Returns how many labels have each language tag."""
    tags: Counter[str] = Counter()
    for _entity, label in ontology.facts(LABEL):
        # A literal without a tag ends with its closing quote or with a datatype.
        if not label.endswith(('"', ">")):
            tags[label.rpartition('"@')[2]] += 1
    return tags
