"""How the entities of a comparison are named."""

from typing import NamedTuple

from ..model.names import Names, NameStyle
from ..model.ontology import Ontology


class Naming(NamedTuple):
    """The user's choice of names: labels or identifiers, in which language, and from which side first."""

    style: NameStyle = NameStyle.LABEL
    language: str = "en"
    prefers_old: bool = False

    def names(self, old: Ontology, new: Ontology) -> Names:
        if self.prefers_old:
            return Names(old, new, style=self.style, language=self.language)
        return Names(new, old, style=self.style, language=self.language)


DEFAULT_NAMING = Naming()
