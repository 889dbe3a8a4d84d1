#!/usr/bin/env python3
"""Builds the bundle for this system: the window, ontotrail-cli, Java and the manual, in one folder and one archive.

It installs the project as a wheel into an environment of its own, and there runs `freeze.py`.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def run(*words: str | Path) -> None:
    # Nothing but the wheel and its dependencies may get into the bundle.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    if subprocess.call(words, env=environment):
        sys.exit(f"error: this failed, and its message is above: {' '.join(map(str, words))}")


def install(work: Path) -> Path:
    """Returns the Python of an environment that holds the project as it is now."""
    python = work / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        run(sys.executable, "-m", "venv", work / "env")
    # setuptools would put files into the wheel that an earlier build left and that have since been deleted.
    for stale in (work / "wheel", ROOT / "build" / "lib"):
        shutil.rmtree(stale, ignore_errors=True)
    pip = [python, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    run(*pip, "wheel", "--no-deps", "--wheel-dir", work / "wheel", ROOT)
    (wheel,) = (work / "wheel").glob("*.whl")
    run(*pip, "install", "--no-compile", "--no-deps", "--force-reinstall", wheel)
    run(*pip, "install", "--no-compile", f"{wheel}[bundle]")
    return python


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=ROOT / "build" / "bundle", help="the folder to work in")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the folder for the bundle and its archive")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    run(install(work), HERE / "freeze.py", work, arguments.output.resolve())


if __name__ == "__main__":
    main()
