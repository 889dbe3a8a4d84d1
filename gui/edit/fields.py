"""Fields that complete the names of entities."""

from __future__ import annotations

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.names import Names
from ontotrail.core.model.ontology import Ontology
from ontotrail.core.query.completion import entity_offers

from ..widgets.code_editor import CodeEditor, Offers, completing
from ..workspace.state import Workspace

_MANCHESTER_WORDS = """SubClassOf: EquivalentTo: DisjointWith: DisjointUnionOf: HasKey: SubPropertyOf: InverseOf:
    Domain: Range: Characteristics: SubPropertyChain: Types: Facts: SameAs: DifferentFrom: Functional InverseFunctional
    Transitive Symmetric Asymmetric Reflexive Irreflexive some only value min max exactly and or not inverse Self"""


def filled_lookup(ontology: Ontology) -> Lookup:
    """Returns a lookup whose tables are ready. That is slow, so call this off the painting thread."""
    lookup = Lookup(ontology)
    lookup.spelling(v.THING)
    return lookup


def complete_names(editor: CodeEditor, workspace: Workspace, lookup: Lookup, keywords: Collection[str] = ()) -> None:
    """Makes an editor offer the names of entities, and some keywords, as the user types."""
    names = Names(lookup.ontology, language=workspace.naming.language)
    editor.set_keywords(set(map(str.lower, keywords)))

    def offers(typed: str) -> Callable[[], Offers]:
        fitting = {keyword: keyword for keyword in keywords if keyword.casefold().startswith(typed.casefold())}
        return lambda: fitting | entity_offers(typed, lookup.ontology, names, lookup.spelling)

    completing(editor, workspace.runner.read, offers)


class NameField(CodeEditor):
    """A field for a name or an axiom. Enter goes to the dialog, unless it takes a completion."""

    def __init__(
        self, workspace: Workspace, lookup: Lookup, hint: str = "", text: str = "", *, is_axiom: bool = False
    ) -> None:
        super().__init__("")
        self.setPlaceholderText(hint)
        self.setPlainText(text)
        self.selectAll()
        if is_axiom:
            self._set_lines(4, Qt.ScrollBarPolicy.ScrollBarAsNeeded)
            complete_names(self, workspace, lookup, _MANCHESTER_WORDS.split())
        else:
            self._set_lines(1, Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            complete_names(self, workspace, lookup)

    def _set_lines(self, count: int, scrolling: Qt.ScrollBarPolicy) -> None:
        self.setFixedHeight(self.fontMetrics().height() * count + 16)
        self.setVerticalScrollBarPolicy(scrolling)

    @property
    def value(self) -> str:
        return self.text.strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()
        else:
            super().keyPressEvent(event)
