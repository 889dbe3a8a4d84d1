"""What is left out of the bundle, of all that PyInstaller would put in."""

import re
import sys
from pathlib import PurePosixPath

# Ontotrail uses QtCore, QtGui, QtSvg and QtWidgets. pyqtgraph imports QtOpenGL and QtOpenGLWidgets in any case.
EXCLUDED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "PrintSupport", "Qml", "Quick", "Test", "UiTools", "Xml")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter", "numpy.f2py", "numpy.testing", "owlready2"),
    # These are in the environment only to build with, or are optional imports of libraries.
    *("PIL", "PyInstaller", "setuptools", "pkg_resources", "mkdocs", "markdown", "yaml", "dateutil", "tzdata"),
    *("tkinter", "readline", "curses", "pydoc_data"),
]
# Qt's would load Qt for every command, and would set variables that other programs then inherit.
_UNWANTED_SCRIPTS = ("pyi_rth_pyside6", "pyi_rth_pyqtgraph_multiprocess", "pyi_rth_multiprocessing")
_QT_LIBRARIES = """
    Core DBus Gui OpenGL OpenGLWidgets Svg Widgets XcbQpa WaylandClient WlShellIntegration
""".split()  # noqa: SIM905
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)\b.*|(imageformats|iconengines)/(lib)?qsvg.*"
    r"|platforminputcontexts/lib(compose|ibus).*|platformthemes/libqxdgdesktopportal.*|styles/.*"
    r"|wayland-decoration-client/.*|wayland-shell-integration/libxdg-shell.*"
)
# The window is in English, and draws without OpenGL.
_UNUSED = re.compile(r"PySide6/(Qt/)?translations/.*|.*opengl32sw\.dll|pyqtgraph/(examples|icons/peegee)/.*|.*\.pyi")
# Of a Linux system's libraries these are carried along: Python's, and those of Qt's that a desktop may lack. The
# others, such as fontconfig, glib and libstdc++, must be the user's own, since they work with that system's files.
_CARRIED_ON_LINUX = re.compile(
    r"lib(python3.*|ssl|crypto|sqlite3|ffi|lzma|bz2|uuid|expat|mpdec|xcb-(cursor|icccm|image|keysyms|render-util|util))\.so.*"
)
_SYSTEM_FOLDERS = ("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")


def is_wanted_startup_script(name: str) -> bool:
    return name not in _UNWANTED_SCRIPTS


def is_wanted_file(name: str, source: str, kind: str, platform: str = sys.platform) -> bool:
    """Takes an entry of PyInstaller's: the name in the bundle, where it comes from or links to, and its kind."""
    name = name.replace("\\", "/")
    if _UNUSED.fullmatch(name):
        return False
    if plugin := re.fullmatch(r"PySide6/(?:Qt/)?plugins/(.*)", name):
        return bool(_QT_PLUGINS.fullmatch(plugin[1]))
    if library := re.search(r"(?:^|/)(?:lib)?Qt6?([A-Z]\w+)(?:\.so|\.dll|\.framework|$)", name):
        return library[1] in _QT_LIBRARIES
    if platform == "linux" and kind == "BINARY" and "/" not in name and source.startswith(_SYSTEM_FOLDERS):
        return bool(_CARRIED_ON_LINUX.fullmatch(PurePosixPath(name).name))
    return True
