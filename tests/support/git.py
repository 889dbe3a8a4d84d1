"""A real git repository, which the machine's own settings do not reach."""

import os
import shutil
import subprocess

import pytest

from support import write

os.environ |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


class Checkout:
    def __init__(self, folder, *options):
        self.folder, self._day = folder, 0
        folder.mkdir()
        self("init", "--initial-branch", "main", *options)

    def __call__(self, *words, status=0):
        self._day += 1
        date = f"{1_600_000_000 + self._day * 86_400} +0000"
        who = {"NAME": "Editors", "EMAIL": "editors@example.org", "DATE": date}
        names = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER") for key, value in who.items()}
        command = ["git", "-C", self.folder, *words]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | names, check=False)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    def commit(self, text, message="edit", name="zoo.ttl"):
        write(self.folder / name, text)
        self("add", "--all")
        self("commit", "--message", message)
