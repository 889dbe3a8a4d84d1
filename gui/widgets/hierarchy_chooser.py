"""Chooses between the class, property and SKOS hierarchies."""

from collections.abc import Iterable

from PySide6.QtWidgets import QComboBox

from ontotrail.core.model.facts import Hierarchy

_TITLES = {
    Hierarchy.CLASSES: "Classes",
    Hierarchy.PROPERTIES: "Properties",
    Hierarchy.CONCEPTS: "SKOS concepts",
    Hierarchy.INDIVIDUALS: "Individuals",
}


class HierarchyChooser(QComboBox):
    """A list of the given kinds of hierarchy."""

    def __init__(self, choices: Iterable[Hierarchy]) -> None:
        super().__init__()
        self.setAccessibleName("Kind of hierarchy")
        self._choices = list(choices)
        self.addItems([_TITLES[choice] for choice in self._choices])

    @property
    def hierarchy(self) -> Hierarchy:
        return self._choices[self.currentIndex()]

    @property
    def noun(self) -> str:
        """The chosen kind's name as it is written inside a sentence."""
        if self.hierarchy is Hierarchy.CONCEPTS:
            return self.currentText()
        return self.currentText().lower()
