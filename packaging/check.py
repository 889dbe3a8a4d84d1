#!/usr/bin/env python3
"""Unpacks a bundle's archive and uses it as a person without Python or Java would.

On Linux it needs a display and xdotool, as in: xvfb-run -a python3 packaging/check.py dist/*.tar.gz --hide
"""

import argparse
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

from trial import CheckError, Trial, expect, wait_until
from window_checks import WINDOW_CHECKS

_HEAD = """\
@prefix : <https://example.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<https://example.org/zoo> a owl:Ontology .
"""
_ZOO = f'{_HEAD}:Animal a owl:Class .\n:Goat a owl:Class ; rdfs:label "goat" ; rdfs:subClassOf :Animal .\n'
_EXTENSIONS = ("owl", "ttl", "nt", "jsonld", "nq", "trig", "owx", "ofn", "omn", "obo")


def nothing_else_is_there(trial: Trial) -> None:
    for name in ("python", "python3", "java"):
        if shutil.which(name, path=trial.environment["PATH"]):
            raise CheckError(f"{name} is on the path")
    expect("ontotrail", trial.cli("--version"))
    # This imports every command.
    expect("merge", trial.cli("--help"))


def examples(trial: Trial) -> None:
    for name in ("farm", "people", "services", "zip-code"):
        trial.cli(f"example {name} {name}")
    expect("v2.0", trial.cli("log farm/farm.ontotrail"))


def save_and_merge(trial: Trial) -> None:
    trial.write("zoo.ttl", _ZOO)
    trial.cli("init zoo.ontotrail")
    trial.cli("commit zoo.ontotrail zoo.ttl -m First --label v1")
    trial.cli("branch zoo.ontotrail side")
    trial.write("zoo.ttl", f"{_ZOO}:Pig a owl:Class .\n")
    trial.cli("commit zoo.ontotrail zoo.ttl -m Pig")
    trial.cli("switch zoo.ontotrail side")
    trial.write("zoo.ttl", f"{_ZOO}:Hen a owl:Class .\n")
    trial.cli("commit zoo.ontotrail zoo.ttl -m Hen")
    trial.cli("merge zoo.ontotrail main")
    expect("Pig", trial.read("zoo.ttl"))
    expect("Hen", trial.read("zoo.ttl"))
    trial.cli("verify zoo.ontotrail")


def reasoning(trial: Trial) -> None:
    # Only HermiT sees this contradiction, which takes a case distinction.
    either = "[ a owl:Class ; owl:unionOf ( :Goat :Pig ) ]"
    classes = ":Pig a owl:Class ; rdfs:subClassOf :Animal . :Rock a owl:Class ; owl:disjointWith :Animal ."
    trial.write("sound.ttl", _ZOO)
    trial.write("unsound.ttl", f"{_ZOO}{classes} :x a :Rock, {either} .")
    trial.cli("check sound.ttl")
    expect("inconsistent", trial.cli("check unsound.ttl", status=1).lower())
    expect("Rock", trial.cli("why unsound.ttl"))


def git_drivers(trial: Trial) -> None:
    trial.write("clone/zoo.ttl", _ZOO)
    trial.write("clone/ontotrail.toml", 'include = ["*.ttl"]\n')
    for line in ("init -b main", "add .", "commit -m First", "switch -c side"):
        trial.git(line)
    trial.cli("git-setup clone")
    expect("here with Ontotrail", trial.cli("git-setup clone --status"))
    # Both sides add a last line, on which git by itself would stop.
    trial.write("clone/zoo.ttl", f"{_ZOO}:Pig a owl:Class .\n")
    expect("diff --ontotrail", trial.git("diff"))
    trial.cli("commit clone -m Pig")
    trial.git("switch main")
    trial.write("clone/zoo.ttl", f"{_ZOO}:Hen a owl:Class .\n")
    trial.git("commit -am Hen")
    trial.git("merge side -m Both")
    expect("Pig", trial.read("clone/zoo.ttl"))
    expect("Hen", trial.read("clone/zoo.ttl"))
    expect("Both", trial.cli("log clone"))
    for branch in ("side", "main"):
        trial.git(f"switch {branch}")
        trial.write("clone/zoo.ttl", trial.read("clone/zoo.ttl").replace('"goat"', f'"{branch} goat"'))
        trial.git("commit -am Label")
    said = trial.git("merge side", status=1)
    expect("<<<<<<<", trial.read("clone/zoo.ttl"))
    if "has moved" in said:
        raise CheckError(f"git took a conflict for a missing program:\n{said}")
    trial.git("merge --abort")


def what_git_inherits(trial: Trial) -> None:
    trial.write("clone/.git/hooks/post-commit", "#!/bin/sh\nenv > ../inherited.txt\n")
    (trial.folder / "clone/.git/hooks/post-commit").chmod(0o755)
    trial.write("clone/zoo.ttl", f"{_ZOO}:Cow a owl:Class .\n")
    trial.cli("commit clone -m Cow")
    if leaked := re.findall(
        r"^(?:\w*LIBRARY_PATH|_PYI|QT_|.*My programs).*", trial.read("inherited.txt"), re.MULTILINE
    ):
        raise CheckError(f"git inherited {leaked}")


def without_git(trial: Trial) -> None:
    nowhere = str(trial.scratch / "home")
    # On macOS the bundle also looks where Homebrew puts git.
    if sys.platform != "darwin":
        expect("this needs git", trial.cli("git-setup clone", status=2, PATH=nowhere))
    trial.cli("log farm/farm.ontotrail", PATH=nowhere)


def every_syntax(trial: Trial) -> None:
    for extension in _EXTENSIONS:
        trial.cli(f"convert farm/farm.ttl -o farm.{extension} --lossy")
        trial.cli(f"convert farm.{extension} -o back-{extension}.nt")
        expect("Goat", trial.read(f"back-{extension}.nt"))


def queries(trial: Trial) -> None:
    trial.write("classes.rq", "SELECT ?c { ?c a <http://www.w3.org/2002/07/owl#Class> }")
    expect("Goat", trial.cli("query zoo.ontotrail classes.rq --format csv"))
    trial.write("rule.txt", "(?C, subClassOf, Animal)[?S] <- (?C, subClassOf, Animal)[?S].")
    expect("goat", trial.cli("query zoo.ontotrail rule.txt --language rules").lower())


def serving(trial: Trial) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def get(path: str) -> str:
        with suppress(OSError), opener.open(f"http://127.0.0.1:{port}{path}", timeout=60) as answer:
            return answer.read().decode()
        return ""

    with trial.running("ontotrail-cli", "serve", "zoo.ontotrail", "--port", str(port)):
        wait_until(lambda: get("/versions"), "the server")
        expect("true", get("/sparql?query=ASK%7B?s%20?p%20?o%7D"))


def reports(trial: Trial) -> None:
    trial.cli("diff v1.3 v2.0 --repo farm/farm.ontotrail --format html -o report.html", status=1)
    expect("sheep", trial.read("report.html"))


def migration(trial: Trial) -> None:
    retired = ":Goat owl:deprecated true ; <http://purl.obolibrary.org/obo/IAO_0100001> :Caprine ."
    trial.write("old.ttl", _ZOO)
    trial.write("new.ttl", f"{_ZOO}:Caprine a owl:Class . {retired}")
    trial.write("herd.csv", "term\nhttps://example.org/zoo#Goat\n")
    trial.cli("migrate old.ttl new.ttl herd.csv -o migrated.csv")
    expect("Caprine", trial.read("migrated.csv"))


def temporal_validation(trial: Trial) -> None:
    expect("Valid", trial.cli("validate-instances people/people.ontotrail --model Persons"))
    trial.cli("squash people/people.ontotrail --model Persons -o squashed.xml")
    trial.cli("export-temporal people/people.ontotrail exported --model Persons")
    trial.cli("representation people/people.ontotrail --model PersonSchema -o representation.xsd")
    expect("Valid", trial.cli("validate-instances exported/PersonsTemporalDocument.xml"))


def completion(trial: Trial) -> None:
    expect("ontotrail-cli", trial.cli("completion bash"))
    line = "ontotrail-cli merge-f"
    asked = {"_ARGCOMPLETE": "1", "COMP_LINE": line, "COMP_POINT": str(len(line))}
    trial.cli("", _ARGCOMPLETE_STDOUT_FILENAME="completed.txt", **asked)
    expect("merge-files", trial.read("completed.txt"))


def colours(trial: Trial) -> None:
    """Rich is loaded only on a terminal, which `script` provides."""
    if sys.platform == "linux":
        command = f"'{trial.program('ontotrail-cli')}' diff old.ttl new.ttl"
        script = shutil.which("script") or "script"
        expect("\x1b[", trial.run(script, "-qec", command, "/dev/null", status=1, TERM="xterm", SHELL="/bin/sh"))


# Later ones use the files of earlier ones.
CHECKS = [
    *(nothing_else_is_there, examples, save_and_merge, reasoning, git_drivers, what_git_inherits, without_git),
    *(every_syntax, queries, serving, reports, migration, temporal_validation, completion, colours, *WINDOW_CHECKS),
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--hide", action="store_true", help="on Linux, also cover Python's and Java's folders")
    parser.add_argument("--screenshots", type=Path, help="on Linux, a folder for pictures, taken with ImageMagick")
    arguments = parser.parse_args()
    failures = 0
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        trial = Trial(arguments.archive.resolve(), Path(scratch).resolve(), hide=arguments.hide)
        for check in CHECKS:
            start = time.monotonic()
            try:
                check(trial)
                print(f"passed: {check.__name__} ({time.monotonic() - start:.1f} s)", flush=True)
            except (CheckError, OSError, subprocess.SubprocessError) as error:
                failures += 1
                print(f"FAILED: {check.__name__}: {error}", flush=True)
        if arguments.screenshots:
            shutil.copytree(trial.pictures, arguments.screenshots, dirs_exist_ok=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
