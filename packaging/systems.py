"""Finds the oldest system on which a bundle runs, from the tags of its wheels and from its binaries."""

import re
import subprocess
import sys
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

Version = tuple[int, int]


def oldest_by_tags(wheel_files: Iterable[str], family: str) -> Version:
    """A wheel runs on the oldest system of its tags, and the bundle only where all its wheels run."""
    needed = [(0, 0)]
    for text in wheel_files:
        if versions := _versions(rf"^Tag: .*-{family}_(\d+)_(\d+)_", text):
            needed.append(min(versions))
    return max(needed)


def _versions(pattern: str, text: str) -> list[Version]:
    return [(int(major), int(minor)) for major, minor in re.findall(pattern, text, re.MULTILINE)]


def _oldest_by_binaries(bundle: Path, patterns: list[str], tool: list[str], version_pattern: str) -> Version:
    binaries: list[Path] = []
    for pattern in patterns:
        binaries += [file for file in bundle.rglob(pattern) if file.is_file()]
    described = subprocess.run([*tool, *binaries], capture_output=True, text=True, check=False).stdout
    return max(_versions(version_pattern, described))


def oldest_system(packages: list[Distribution], bundle: Path) -> str:
    wheel_files = [package.read_text("WHEEL") or "" for package in packages]
    if sys.platform == "linux":
        built = _oldest_by_binaries(bundle, ["*.so*", "ontotrail-cli"], ["objdump", "-p"], r" GLIBC_(\d+)\.(\d+)")
        return "Linux with glibc {}.{}".format(*max(built, oldest_by_tags(wheel_files, "manylinux")))
    if sys.platform == "darwin":
        built = _oldest_by_binaries(bundle, ["*.so", "*.dylib"], ["otool", "-l"], r"minos (\d+)\.(\d+)")
        return "macOS {}.{}".format(*max(built, oldest_by_tags(wheel_files, "macosx")))
    # Windows' tags name no version. This is the oldest that Qt 6 runs on.
    return "64-bit Windows 10 (1809)"
