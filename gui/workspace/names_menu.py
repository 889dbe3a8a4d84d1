"""The View menu's choices of what to call entities."""

from functools import partial

from PySide6.QtCore import QLocale, QObject

from ontotrail.core.model.names import NameStyle
from ontotrail.core.verbs.browse import Naming, label_languages

from .. import settings
from ..actions import Actions
from .state import Workspace

_MOST_LANGUAGES = 30


class NamingCommands(QObject):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._workspace, self._actions = workspace, actions
        self._menu = actions.menus["&Language"]
        self._menu.aboutToShow.connect(self.find_languages)
        actions.handle(old_labels=self._choose, **{f"names_{style}": self._choose for style in NameStyle})
        style = next((each for each in NameStyle if each == settings.recall("names", "")), NameStyle.LABEL)
        actions[f"names_{style}"].setChecked(True)
        self._choose(settings.recall("language", "en"))
        self._list_languages([])

    def _choose(self, language: str | None = None) -> None:
        style = next(each for each in NameStyle if self._actions[f"names_{each}"].isChecked())
        naming = Naming(style, language or self._workspace.naming.language, self._actions["old_labels"].isChecked())
        settings.remember("names", naming.style)
        settings.remember("language", naming.language)
        self._workspace.set_naming(naming)

    def find_languages(self) -> None:
        if view := self._workspace.view:
            self._workspace.runner.read(
                "languages", "Finding languages", lambda _: label_languages(view), self._list_languages
            )

    def _list_languages(self, tags: list[str]) -> None:
        current = self._workspace.naming.language
        self._menu.clear()
        for tag in dict.fromkeys([*tags[:_MOST_LANGUAGES], "en", current]):
            language = QLocale(tag).language()
            name = tag if language == QLocale.Language.C else f"{QLocale.languageToString(language)} ({tag})"
            action = self._menu.addAction(name, partial(self._choose, tag))
            action.setCheckable(True)
            action.setChecked(tag == current)
