"""A command is killed, with its children, at 50 moments spread over the time that it takes."""

import multiprocessing
import random
import shutil
import time
from contextlib import suppress

import psutil
import pytest

from ontotrail.core.cli.main import run
from support import write
from support.faults import whole
from support.git import Checkout, needs_git

KILLS = 50


def classes(*numbers):
    return "\n".join(f':C{number} a owl:Class ; rdfs:label "class {number}" .' for number in numbers)


def saving(cli, repository, _outside):
    return "commit", repository, write(repository.with_suffix(".ttl"), classes(*range(1500)))


def merging(cli, repository, _outside):
    file = repository.with_suffix(".ttl")
    cli("commit", repository, write(file, classes(*range(-30, 100))), "--branch", "theirs")
    cli("commit", repository, write(file, classes(*range(130))), "--branch", "main")
    return "merge", repository, "theirs"


def importing(_cli, repository, outside):
    checkout = Checkout(outside / "checkout")
    for size in range(100, 180, 20):
        checkout.commit(classes(*range(size)))
    return "import-git", repository, checkout.folder, "zoo.ttl", "--model", "from git"


def pulling(cli, repository, outside):
    remote, other = Checkout(outside / "remote.git", "--bare").folder, outside / "other.ontotrail"
    cli("push", repository, remote)
    cli("clone", remote, other)
    for size in range(120, 180, 20):
        cli("commit", other, write(outside / "zoo.ttl", classes(*range(size))))
    cli("push", other)
    return "pull", repository


def started(words):
    """Forked from a process that has the code loaded, so that the kills fall in the work and not in starting up."""
    can_fork = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if can_fork else "spawn")
    context.set_forkserver_preload([f"ontotrail.core.cli.{name}" for name in ("main", "comparing", "merging", "git")])
    process = context.Process(target=run, args=([str(word) for word in words],))
    process.start()
    return process


def kill(process):
    with suppress(psutil.Error):
        root = psutil.Process(process.pid)
        root.suspend()
        for each in [*root.children(recursive=True), root]:
            with suppress(psutil.Error):
                each.kill()
    process.kill()
    process.join()
    return process.exitcode != 0


@needs_git
@pytest.mark.parametrize("prepare", [saving, merging, importing, pulling])
def test_a_kill_loses_nothing_and_the_work_can_be_done_again(cli, tmp_path, prepare):
    folder, template = tmp_path / "zoo", tmp_path / "template"
    folder.mkdir()
    cli("init", repository := folder / "zoo.ontotrail")
    cli("commit", repository, write(file := folder / "zoo.ttl", classes(*range(100))))
    words = prepare(cli, repository, tmp_path)
    before, working = whole(repository), file.read_bytes()
    shutil.copytree(folder, template)
    started(["log", repository]).join()
    start = time.monotonic()
    started(words).join()
    duration, finished, killed = time.monotonic() - start, set(whole(repository).values()), 0
    wholes, chance = (working, file.read_bytes()), random.Random(0)
    assert len(finished) > len(before)
    for number in range(KILLS):
        shutil.rmtree(folder)
        shutil.copytree(template, folder)
        process = started(words)
        process.join(duration * (number + chance.random()) / KILLS)
        killed += kill(process)
        after = whole(repository)
        assert before.items() <= after.items()
        assert set(after.values()) <= finished
        assert file.read_bytes() in wholes
        if set(after.values()) != finished and number % 3 == 0:
            file.write_bytes(working)
            if run([str(word) for word in words]):
                cli("resolve", repository)
            assert set(whole(repository).values()) == finished
    assert killed
