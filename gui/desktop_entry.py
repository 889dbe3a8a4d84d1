"""Puts Ontotrail in the applications menu of a Linux desktop, with its icon, as the opener of repositories."""

import os
import re
import shutil
import subprocess
from importlib.resources import files
from pathlib import Path

from ontotrail.core.files import replace_file
from ontotrail.core.program import window_command

_RESOURCES = files("ontotrail.resources")


def _quoted(argument: str) -> str:
    """Quotes an argument of an Exec line, which is escaped twice: inside the quotes, then as any text of the file."""
    inside = re.sub(r'(["`$\\])', r"\\\1", argument).replace("%", "%%")
    return f'"{inside}"'.replace("\\", "\\\\").replace("\n", "\\n")


def install_desktop_entry() -> Path:
    """Adds this installation to this user's menu, and returns the entry's file."""
    home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    entry = (_RESOURCES / "desktop" / "ontotrail.desktop").read_text(encoding="utf-8")
    start, *arguments = window_command()
    entry = entry.replace("Exec=ontotrail", " ".join([f"Exec={_quoted(start)}", *arguments]))
    contents = {
        "icons/hicolor/scalable/apps/ontotrail.svg": (_RESOURCES / "icons" / "ontotrail.svg").read_bytes(),
        "mime/packages/ontotrail.xml": (_RESOURCES / "desktop" / "ontotrail.xml").read_bytes(),
        "applications/ontotrail.desktop": os.fsencode(entry),
    }
    for name, data in contents.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        replace_file(home / name, data)
    for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if program := shutil.which(tool):
            subprocess.run([program, home / folder], capture_output=True, check=False)
    return home / "applications" / "ontotrail.desktop"
