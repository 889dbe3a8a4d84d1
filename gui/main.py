"""`ontotrail`: opens the window."""

import argparse
import gc
import logging
import signal
import sys
from importlib import import_module
from pathlib import Path

from ontotrail.core import __version__
from ontotrail.core.log import start_logging
from ontotrail.core.program import is_bundled

from .system_libraries import missing_for_window, tell_without_qt

_log = logging.getLogger(__name__)

# The modules of `core.verbs` that the window imports when it starts. A test keeps the list true.
_VERBS_AT_START = """
    branches browse browse_branches browse_checkout browse_files check checkout choose_files commit compare diagram
    discard edit file_pair git_import git_setup imports inference input intervals locks maintenance merge merge_base
    merge_results message models new_repository output overview owl_s_t query releases report revert review
    saved_queries services sharing towl_annotations towl_documents towl_instances towl_scripts towl_tools trace undo
    version_search
"""


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="ontotrail", description="A version manager for ontologies.")
    parser.add_argument(
        "paths",
        metavar="PATH",
        nargs="*",
        type=Path,
        help="a repository, an ontology's file or folder, a git checkout, or two files or folders to compare",
    )
    parser.add_argument("--demo", action="store_true", help="open the demo history")
    parser.add_argument("--merge", action="store_true", help="the paths are BASE OURS THEIRS and where to write")
    parser.add_argument("--difftool", action="store_true", help="the paths are two revisions that git hands over")
    parser.add_argument("--version", action="version", version=f"ontotrail {__version__}")
    arguments = parser.parse_args()
    if arguments.merge and len(arguments.paths) != 4:
        parser.error("--merge takes four files or folders: BASE OURS THEIRS RESULT")
    if arguments.difftool and len(arguments.paths) != 2:
        parser.error("--difftool takes two files or folders: OLD NEW")
    return arguments


def load_core() -> None:
    """Imports the core. Call it before Qt is imported, which reads the source of every module that comes after it."""
    # Importing makes no garbage worth looking for, and the window runs the collector itself.
    gc.disable()
    for module in _VERBS_AT_START.split():
        import_module(f"ontotrail.core.verbs.{module}")


def main() -> int:
    """Runs the window until it is closed, and returns the exit status."""
    arguments = _parse_arguments()
    if not arguments.difftool:
        return _open(arguments)
    from ontotrail.core.verbs.diff_driver import lines_instead_of_window, revisions_for_window

    if lines := lines_instead_of_window(*arguments.paths):
        print(lines)
        return 0
    with revisions_for_window(*arguments.paths) as paths:
        arguments.paths = paths
        return _open(arguments)


def _open(arguments: argparse.Namespace) -> int:
    # Without its libraries or a display Qt aborts, and does not say what to install.
    if advice := missing_for_window():
        print(f"error: {advice}", file=sys.stderr)
        if is_bundled():
            tell_without_qt(advice)
        return 2
    start_logging()
    _log.info("Ontotrail %s is opening its window", __version__)

    load_core()
    from PySide6.QtWidgets import QApplication

    from .theme import theme

    # Painting calls into Python often, and must not wait long for a thread that is comparing.
    sys.setswitchinterval(0.0002)
    # Python's own handler of Ctrl+C would not run while Qt waits for events.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if is_bundled():
        from .bundled import find_qt_plugins

        find_qt_plugins()
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Ontotrail")
    application.setDesktopFileName("ontotrail")
    application.setWindowIcon(theme.icon("ontotrail", is_large=True))
    if arguments.merge:
        return _run_merge_tool(arguments.paths)
    return _run_window(arguments)


def _run_merge_tool(paths: list[Path]) -> int:
    from PySide6.QtWidgets import QApplication

    from .merge.tool import MergeTool
    from .widgets.dialogs import report_unexpected_errors

    base, ours, theirs, result = paths
    tool = MergeTool((base, ours, theirs, result))
    report_unexpected_errors(tool)
    tool.show()
    status = QApplication.exec()
    # git takes a status of 0 to mean that the conflict is resolved.
    if status == 0 and not tool.is_written:
        return 1
    return status


def _run_window(arguments: argparse.Namespace) -> int:
    from PySide6.QtWidgets import QApplication

    from .widgets.dialogs import report_unexpected_errors
    from .window import Window

    window = Window()
    report_unexpected_errors(window)
    if arguments.demo:
        window.opener.open_demo()
    elif arguments.paths:
        window.opener.open_paths(arguments.paths, in_order=True)
    if is_bundled() and sys.platform == "darwin" and not arguments.paths:
        from .bundled import OpenedInFinder

        OpenedInFinder(window, window.opener.open_paths)
    window.show()
    gc.freeze()
    return QApplication.exec()
