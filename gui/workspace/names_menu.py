"""The View menu's choices of what to call entities."""

from functools import partial

from PySide6.QtCore import QLocale, QObject

from ontotrail.core.model.names import NameStyle
from ontotrail.core.verbs.browse import Naming, label_languages

from .. import settings
from ..actions import Actions
from .state import Workspace

_MOST_LANGUAGES = 30
_LANGUAGE_SETTING = "label_language"


def _chosen_language() -> str:
    # The older setting was written without being asked for, so its "en" is no choice.
    older: str = settings.recall("language", "en")
    chosen: str = settings.recall(_LANGUAGE_SETTING, "" if older == "en" else older)
    return chosen


def _language_name(tag: str) -> str:
    language = QLocale(tag).language()
    if language == QLocale.Language.C:
        return tag
    return f"{QLocale.languageToString(language)} ({tag})"


def system_language() -> str:
    """Returns the tag of the language that the user's system speaks."""
    tag = next(iter(QLocale().uiLanguages()), "C")
    return "en" if tag == "C" else QLocale(tag).bcp47Name()


def names_language() -> str:
    return _chosen_language() or system_language()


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
        self._choose()
        self._list_languages([])

    def _choose_language(self, tag: str) -> None:
        """An empty tag follows the system."""
        settings.remember(_LANGUAGE_SETTING, tag)
        self._choose()

    def _choose(self) -> None:
        naming = Naming(
            style=next(style for style in NameStyle if self._actions[f"names_{style}"].isChecked()),
            language=names_language(),
            prefers_old=self._actions["old_labels"].isChecked(),
        )
        settings.remember("names", naming.style)
        self._workspace.set_naming(naming)

    def find_languages(self) -> None:
        """Lists the languages of the labels that are shown. That takes a pass over them, so it waits for the menu."""
        if view := self._workspace.view:
            self._workspace.runner.read(
                "languages", "Finding languages", lambda _: label_languages(view), self._list_languages
            )

    def _list_languages(self, tags: list[str]) -> None:
        chosen = _chosen_language()
        texts = {"": f"As the system: {_language_name(system_language())}"}
        for tag in (*tags[:_MOST_LANGUAGES], "en", chosen or "en"):
            texts[tag] = _language_name(tag)
        self._menu.clear()
        for tag, text in texts.items():
            action = self._menu.addAction(text, partial(self._choose_language, tag))
            action.setCheckable(True)
            action.setChecked(tag == chosen)
