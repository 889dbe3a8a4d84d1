#!/usr/bin/env python3
"""Installs Ontotrail into .venv beside this file, then opens the demo or, with --test, runs the tests.

Other arguments go to `ontotrail`, or after --test to pytest.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
# Each may start a Java reasoner, and a container can show more cores than it is given.
MOST_TEST_PROCESSES = 3


def build_manual() -> None:
    """Builds the manual again if a page is newer than it, as after a `git pull`."""
    site = ROOT / "resources" / "manual" / "index.html"
    sources = [ROOT / "mkdocs.yml", *(ROOT / "docs").rglob("*"), *(ROOT / "packaging" / "manual").rglob("*")]
    if not site.exists() or any(source.stat().st_mtime > site.stat().st_mtime for source in sources):
        subprocess.call([PYTHON, "-m", "mkdocs", "build", "--quiet", "--no-strict"], cwd=ROOT)


def install() -> None:
    stamp = ENVIRONMENT / "installed"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", ENVIRONMENT]):
        sys.exit("error: Python could not make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", ".[test]"], cwd=ROOT):
        sys.exit("error: pip could not install Ontotrail; its message is above")
    stamp.write_text(wanted)


def main(arguments: list) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("error: Ontotrail needs Python {}.{} or newer".format(*OLDEST_PYTHON))
    install()
    build_manual()
    if arguments[:1] != ["--test"]:
        return subprocess.call([PYTHON, "-m", "ontotrail.gui", *(arguments or ["--demo"])])
    # Tests start hundreds of processes. Where Python is told to keep no bytecode, each would compile the source anew.
    subprocess.call([PYTHON, "-m", "compileall", "-q", "core", "gui"], cwd=ROOT)
    lacks_libraries = subprocess.call([PYTHON, "-m", "ontotrail.gui.system_libraries"])
    in_parallel = ["--numprocesses=logical", f"--maxprocesses={MOST_TEST_PROCESSES}", "--dist=worksteal"]
    return lacks_libraries or subprocess.call([PYTHON, "-m", "pytest", *in_parallel, *arguments[1:]], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
