"""Runs a bundle's programs as they would run for someone who has neither Python nor Java."""

import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

SECONDS = 180
# What git's hooks and drivers, and the checks themselves, need of a Unix system.
_TOOLS = "git sh grep tail sed uname basename dirname cat env"
_HIDDEN = ("usr/bin/python*", "usr/lib/python3*", "usr/lib/*/libpython3*", "usr/lib/jvm", "opt/hostedtoolcache")


class CheckError(Exception):
    pass


def expect(wanted: str, text: str) -> None:
    if wanted not in text:
        raise CheckError(f"{wanted!r} is not in:\n{text[:2000]}")


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise CheckError(f"waited in vain for {what}")
        time.sleep(0.2)


class Trial:
    """A copy of a bundle in a folder with an awkward name, and a user who has nothing else but git."""

    def __init__(self, archive: Path, scratch: Path, hide: bool) -> None:
        self.scratch = scratch
        self.folder = scratch / "work"
        self.tools = scratch / "tools"
        self.pictures = scratch / "pictures"
        self.log = scratch / "home" / "cache" / "ontotrail.log"
        self.place = scratch / "My programs é"
        for folder in (self.folder, self.tools, self.pictures, self.place, scratch / "home"):
            folder.mkdir()
        self.programs = _unpack(archive, self.place)
        self.environment = self._environment()
        self._prefix = self._hiding_prefix() if hide else []

    def _environment(self) -> dict[str, str]:
        kept = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "TMPDIR", "USERPROFILE", "PATHEXT", "COMSPEC")
        environment = {name: os.environ[name] for name in kept if name in os.environ}
        if sys.platform == "win32":
            path = [Path(shutil.which("git") or "git").parent, Path(os.environ["SYSTEMROOT"], "System32")]
        else:
            path = [self.tools]
            for name in _TOOLS.split():
                (self.tools / name).symlink_to(shutil.which(name) or name)
        home = str(self.scratch / "home")
        environment |= {"PATH": os.pathsep.join(map(str, path)), "HOME": home, "ONTOTRAIL_HOME": home}
        for role in ("AUTHOR", "COMMITTER"):
            environment |= {f"GIT_{role}_NAME": "tester", f"GIT_{role}_EMAIL": "tester@example.org"}
        return environment | {"ONTOTRAIL_AUTHOR": "tester", "LANG": "C.UTF-8"}

    def _hiding_prefix(self) -> list[str]:
        """In a mount namespace of its own, a command finds Python and Java covered, and the bundle read-only."""
        mount = shutil.which("mount") or "mount"
        places = {Path(sys.prefix), Path(sys.base_prefix)} - {Path("/usr")}
        for pattern in _HIDDEN:
            places.update(path.resolve() for path in Path("/").glob(pattern))
        steps = [[mount, "--bind", "-o", "ro", str(self.place), str(self.place)]]
        # What lies inside another place comes first.
        for place in sorted(places, reverse=True):
            cover = ["-t", "tmpfs", "none"] if place.is_dir() else ["--bind", os.devnull]
            steps.append([mount, *cover, str(place)])
        script = " && ".join([*map(shlex.join, steps), 'exec "$@"'])
        return [shutil.which("unshare") or "unshare", "--map-root-user", "--mount", "/bin/sh", "-c", script, "sh"]

    def program(self, name: str) -> str:
        return shutil.which(name, path=self.programs) or sys.exit(f"error: the bundle has no {name}")

    def write(self, name: str, text: str) -> None:
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(text.encode())

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def add_tool(self, name: str, script: str) -> None:
        (self.tools / name).write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
        (self.tools / name).chmod(0o755)

    def run(self, *words: str, status: int = 0, **variables: str) -> str:
        """Returns all that a command printed."""
        done = subprocess.run(
            [*self._prefix, *words],
            cwd=self.folder,
            env=self.environment | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=SECONDS,
            check=False,
        )
        output = (done.stdout + done.stderr).decode(errors="replace")
        if done.returncode != status:
            raise CheckError(f"{shlex.join(words)} ended with {done.returncode}, not {status}:\n{output}")
        return output

    def cli(self, line: str, status: int = 0, **variables: str) -> str:
        return self.run(self.program("ontotrail-cli"), *shlex.split(line), status=status, **variables)

    def git(self, line: str, status: int = 0) -> str:
        return self.run(shutil.which("git") or "git", "-C", "clone", *shlex.split(line), status=status)

    @contextmanager
    def running(self, name: str, *words: str) -> Iterator[subprocess.Popen[bytes]]:
        command = [*self._prefix, self.program(name), *words]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL) as process:
            try:
                yield process
            finally:
                process.kill()


def _unpack(archive: Path, place: Path) -> Path:
    """Returns the folder of the two programs."""
    if sys.platform == "darwin":
        subprocess.run(["ditto", "-x", "-k", archive, place], check=True)
        return place / "Ontotrail.app" / "Contents" / "MacOS"
    if sys.platform == "win32":
        shutil.unpack_archive(archive, place)
    else:
        subprocess.run(["tar", "-xf", archive, "--no-same-owner", "-C", place], check=True)
    return place / "Ontotrail"
