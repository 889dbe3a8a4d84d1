"""The checks of a bundle that open its window. Only on Linux do they also press keys in it."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

from trial import CheckError, Trial, expect, wait_until

# No signal from outside tells when the window has finished painting.
_SETTLING_SECONDS = 6


def _xdotool(*words: str) -> str:
    return subprocess.run(["xdotool", *words], capture_output=True, text=True, check=False).stdout.strip()


def _focus(title: str) -> None:
    search = ("search", "--onlyvisible", "--name", title)
    wait_until(lambda: _xdotool(*search), f"a window named {title}")
    _xdotool(*search, "windowfocus")
    time.sleep(_SETTLING_SECONDS)


def _photograph(trial: Trial, name: str) -> None:
    if shutil.which("import"):
        subprocess.run(["import", "-window", "root", trial.pictures / f"{name}.png"], check=True)


@contextmanager
def _window(trial: Trial, title: str, *words: str) -> Iterator[None]:
    """Fails if the window ends by itself, or logs an error."""
    trial.log.write_bytes(b"")
    with trial.running("ontotrail", *words) as process:
        if sys.platform == "linux":
            _focus(title)
        else:
            wait_until(lambda: b"opening its window" in trial.log.read_bytes(), "the window")
            time.sleep(5 * _SETTLING_SECONDS)
        yield
        if process.poll() is not None:
            raise CheckError(f"the window ended with {process.returncode}")
    log = trial.log.read_text(encoding="utf-8")
    if " ERROR " in log:
        raise CheckError(log)


def demo_window(trial: Trial) -> None:
    with _window(trial, ". Ontotrail$", "--demo"):
        if sys.platform == "linux":
            _photograph(trial, "demo")


def double_click_and_manual(trial: Trial) -> None:
    opened = trial.folder / "opened.txt"
    trial.add_tool("xdg-open", f'{{ echo "$1"; env; }} > "{opened}.part" && cat "{opened}.part" > "{opened}"')
    with _window(trial, "^Ontotrail$"):
        _photograph(trial, "start")
        _xdotool("key", "F1")
        wait_until(lambda: opened.exists() and opened.stat().st_size, "the browser")
    address, _, inherited = trial.read("opened.txt").partition("\n")
    expect("index.html", Path(unquote(address.removeprefix("file://"))).read_text(encoding="utf-8"))
    if str(trial.place) in inherited:
        raise CheckError(f"the browser inherited the bundle's folder:\n{inherited}")


def saving_in_the_window(trial: Trial) -> None:
    trial.write("zoo.ttl", trial.read("zoo.ttl") + "\n:Duck a owl:Class .\n")
    with _window(trial, "^zoo.* Ontotrail$", "zoo.ontotrail"):
        _xdotool("key", "ctrl+s")
        _focus("^Save")
        _xdotool("type", "From the window")
        _photograph(trial, "save")
        _xdotool("key", "ctrl+Return")
        wait_until(lambda: "From the window" in trial.cli("log zoo.ontotrail"), "the version")


WINDOW_CHECKS = [demo_window]
if sys.platform == "linux":
    WINDOW_CHECKS += [double_click_and_manual, saving_in_the_window]
