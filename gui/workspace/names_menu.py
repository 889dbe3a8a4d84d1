"""The View menu's choices of what to call entities."""

from functools import partial

from PySide6.QtCore import QLocale, QObject

from ontotrail.core.model.names import NameStyle
from ontotrail.core.verbs.browse import Naming, label_languages

from .. import settings
from ..actions import Actions
from .state import Workspace

_MOST_LANGUAGES = 30


def _language_name(tag: str) -> str:
    language = QLocale(tag).language()
    if language == QLocale.Language.C:
        return tag
    return f"{QLocale.languageToString(language)} ({tag})"


class NamingCommands(QObject):
    """Keeps the workspace's naming, the menu and the remembered settings in step."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._actions = actions
        self._menu = actions.menus["&Language"]
        self._menu.aboutToShow.connect(self.find_languages)
        actions.handle(old_labels=self._choose)
        actions.handle(names_label=self._choose, names_prefixed=self._choose, names_iri=self._choose)
        style = settings.recall("names", "")
        if style not in list(NameStyle):
            style = NameStyle.LABEL
        actions[f"names_{style}"].setChecked(True)
        self._choose(settings.recall("language", "en"))
        self._list_languages([])

    def _choose(self, language: str | None = None) -> None:
        naming = Naming(
            style=next(style for style in NameStyle if self._actions[f"names_{style}"].isChecked()),
            language=language or self._workspace.naming.language,
            prefers_old=self._actions["old_labels"].isChecked(),
        )
        settings.remember("names", naming.style)
        settings.remember("language", naming.language)
        self._workspace.set_naming(naming)

    def find_languages(self) -> None:
        """Lists the languages of the labels that are shown. That takes a pass over them, so it waits for the menu."""
        if view := self._workspace.view:
            self._workspace.runner.read(
                "languages", "Finding languages", lambda _: label_languages(view), self._list_languages
            )

    def _list_languages(self, tags: list[str]) -> None:
        current = self._workspace.naming.language
        self._menu.clear()
        for tag in dict.fromkeys([*tags[:_MOST_LANGUAGES], "en", current]):
            action = self._menu.addAction(_language_name(tag), partial(self._choose, tag))
            action.setCheckable(True)
            action.setChecked(tag == current)
