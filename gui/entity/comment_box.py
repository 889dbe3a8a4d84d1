"""The line in which a comment is written. Each entity keeps its own draft."""

from PySide6.QtWidgets import QLineEdit

from ontotrail.core.model.types import Iri
from ontotrail.core.verbs.review import add_comment

from ..workspace.state import Workspace, chosen_author


class CommentBox(QLineEdit):
    """Enter posts the text, with or without Ctrl."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(placeholderText="Write a comment, then press Enter")
        self.setAccessibleName("New comment")
        self._workspace = workspace
        self._entity: Iri | None = None
        self._drafts: dict[Iri | None, str] = {}
        self.returnPressed.connect(self._post)
        workspace.entity_changed.connect(self._change_draft)

    def _change_draft(self) -> None:
        self._drafts[self._entity] = self.text()
        self._entity = self._workspace.entity
        self.setText(self._drafts.pop(self._entity, ""))

    def _post(self) -> None:
        workspace, entity, text = self._workspace, self._entity, self.text()
        source, model, stop = workspace.source, workspace.model, workspace.new
        if not (text.strip() and model and entity and stop):
            return
        author = chosen_author()

        def drop_draft() -> None:
            """Only now, so that a comment that could not be saved is not lost."""
            self._drafts.pop(entity, None)
            if self._entity == entity and self.text() == text:
                self.clear()

        workspace.note(lambda: add_comment(source, model, entity, stop.version, text, author()), done=drop_draft)
