"""Fields that complete the names of entities."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.names import Names
from ontotrail.core.query.completion import entity_offers

from ..widgets.code_editor import CodeEditor, Offers, completing
from ..workspace.state import Workspace

MANCHESTER_WORDS = """SubClassOf: EquivalentTo: DisjointWith: DisjointUnionOf: HasKey: SubPropertyOf: InverseOf: Domain:
    Range: Characteristics: SubPropertyChain: Types: Facts: SameAs: DifferentFrom: Functional InverseFunctional
    Transitive Symmetric Asymmetric Reflexive Irreflexive some only value min max exactly and or not inverse Self"""


def complete_names(editor: CodeEditor, workspace: Workspace, lookup: Lookup, words: Iterable[str] = ()) -> None:
    listed, names = list(words), Names(lookup.ontology, language=workspace.naming.language)
    editor.set_keywords({word.lower() for word in listed})

    def offers(word: str) -> Callable[[], Offers]:
        starting = {each: each for each in listed if each.casefold().startswith(word.casefold())}
        return lambda: starting | entity_offers(word, lookup.ontology, names, lookup.spelling)

    completing(editor, workspace.runner.read, offers)


class NameField(CodeEditor):
    """Enter goes to the dialog, unless it takes a completion."""

    def __init__(
        self, workspace: Workspace, lookup: Lookup, hint: str = "", text: str = "", *, is_axiom: bool = False
    ) -> None:
        super().__init__("")
        self.setPlaceholderText(hint)
        self.setPlainText(text)
        self.selectAll()
        self.setFixedHeight(self.fontMetrics().height() * (4 if is_axiom else 1) + 16)
        self.setVerticalScrollBarPolicy(
            Qt.ScrollBarPolicy.ScrollBarAsNeeded if is_axiom else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        )
        complete_names(self, workspace, lookup, MANCHESTER_WORDS.split() if is_axiom else ())

    @property
    def value(self) -> str:
        return self.text.strip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()
        else:
            super().keyPressEvent(event)
