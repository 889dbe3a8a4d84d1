"""Finds what Qt needs from a Linux system and does not bring along."""

import ctypes
import os
import shutil
import subprocess
import sys

# Each library with its Debian or Ubuntu package.
ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
ON_X11 = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-randr.so.0": "libxcb-randr0",
}

# Programs that desktops have for showing a message, each with the words that come before it.
_MESSENGERS = {
    "zenity": ["--error", "--no-markup", "--title=Ontotrail", "--text"],
    "kdialog": ["--title", "Ontotrail", "--error"],
    "notify-send": ["Ontotrail"],
    "xmessage": ["-center"],
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing(libraries: dict[str, str]) -> str | None:
    """Says how to install those of the libraries that the system lacks, if it lacks any."""
    if sys.platform != "linux":
        return None
    lacking = [name for name in libraries if not _loads(name)]
    if not lacking:
        return None
    packages = " ".join(libraries[name] for name in lacking)
    return f"Qt needs {', '.join(lacking)}. On Debian or Ubuntu, run: sudo apt-get install {packages}"


def _qt_platform() -> str | None:
    """Returns the plug-in that Qt will draw with on Linux, or None if there is no display."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return chosen
    if os.environ.get("WAYLAND_DISPLAY"):
        return "wayland"
    if os.environ.get("DISPLAY"):
        return "xcb"
    return None


def missing_for_window() -> str | None:
    """Says why no window can be opened, or returns None if one can."""
    if sys.platform != "linux":
        return None
    platform = _qt_platform()
    if platform is None:
        return "there is no display to open a window on; ontotrail-cli works without one"
    if platform == "xcb":
        return missing(ALWAYS | ON_X11)
    return missing(ALWAYS)


def tell_without_qt(text: str) -> None:
    """Someone who started the program with a double click would not see what it prints."""
    if os.isatty(2) or _qt_platform() is None:
        return
    for name, words in _MESSENGERS.items():
        if program := shutil.which(name):
            subprocess.run([program, *words, text], check=False)
            return


if __name__ == "__main__":
    sys.exit(missing(ALWAYS))
