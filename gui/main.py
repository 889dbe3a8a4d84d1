"""`ontotrail`: opens the window."""

import argparse
import gc
import signal
import sys
from importlib import import_module
from pathlib import Path

from ontotrail.core import __version__

from .system_libraries import missing_for_window

_WITHOUT_QT = "core.verbs.browse core.verbs.commit"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="ontotrail", description="A version manager for ontologies.")
    parser.add_argument(
        "paths", metavar="PATH", nargs="*", type=Path, help="a repository, a git checkout, or two files to compare"
    )
    parser.add_argument("--demo", action="store_true", help="open the demo history")
    parser.add_argument("--merge", action="store_true", help="the paths are BASE OURS THEIRS and the file to write")
    parser.add_argument("--version", action="version", version=f"ontotrail {__version__}")
    arguments = parser.parse_args()
    if arguments.merge and len(arguments.paths) != 4:
        parser.error("--merge takes four files: BASE OURS THEIRS RESULT")
    return arguments


def load_core() -> None:
    """Once Qt is there, it reads the source of every module that is imported. So what needs no Qt goes first."""
    # Importing makes no garbage worth looking for, and the window runs the collector itself.
    gc.disable()
    for module in _WITHOUT_QT.split():
        import_module(f".{module}", "ontotrail")


def main() -> int:
    arguments = _arguments()
    # Without its libraries or a display Qt aborts, and does not say what to install.
    if advice := missing_for_window():
        print(f"error: {advice}", file=sys.stderr)
        return 2

    load_core()
    from PySide6.QtWidgets import QApplication

    from .merge.tool import MergeTool
    from .theme import theme
    from .widgets.dialogs import report_unexpected_errors
    from .window import Window

    # Painting calls into Python often, and must not wait long for a thread that is comparing.
    sys.setswitchinterval(0.0002)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Ontotrail")
    application.setDesktopFileName("ontotrail")
    application.setWindowIcon(theme.icon("ontotrail", is_large=True))
    window = MergeTool(tuple(arguments.paths)) if arguments.merge else Window()
    report_unexpected_errors(window)
    if isinstance(window, MergeTool):
        window.show()
        return application.exec() or int(not window.is_written)
    if arguments.demo:
        window.opener.open_demo()
    elif arguments.paths:
        window.opener.open_paths(arguments.paths, in_order=True)
    window.show()
    gc.freeze()
    return application.exec()
