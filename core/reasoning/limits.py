"""How much time and memory the reasoner may take."""

from typing import NamedTuple


class Limits(NamedTuple):
    """The limits for each question: one classification, one round of entailments, or one explanation."""

    seconds: float = 300
    megabytes: int = 4096
