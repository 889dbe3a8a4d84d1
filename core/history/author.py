"""Who is saving, when they have not said."""

import getpass
import os
import shutil
import subprocess
from contextlib import suppress
from functools import cache

from ..processes import NO_CONSOLE

_GIT_SECONDS = 5


@cache
def default_author() -> str:
    """Returns $ONTOTRAIL_AUTHOR, git's `user.name` or the login, whichever is set first."""
    return os.environ.get("ONTOTRAIL_AUTHOR") or _git_user_name() or _login()


def _git_user_name() -> str:
    git = shutil.which("git")
    if git is None:
        return ""
    command = [git, "config", "user.name"]
    with suppress(OSError, subprocess.TimeoutExpired):
        done = subprocess.run(command, capture_output=True, timeout=_GIT_SECONDS, check=False, creationflags=NO_CONSOLE)
        return done.stdout.decode(errors="replace").strip()
    return ""


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return ""
