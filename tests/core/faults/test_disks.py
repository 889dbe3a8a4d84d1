import os
import random
import shutil
import subprocess
from contextlib import suppress

import pytest

from ontotrail.core import OntotrailError, Repository, RepositoryError
from ontotrail.core.history.details import Details
from ontotrail.core.store.store import Store
from ontotrail.core.verbs import commit as verbs
from ontotrail.core.verbs.source import Source
from support import write
from support.faults import CLI, command, whole

needs_posix = pytest.mark.skipif(os.name != "posix", reason="it sets a POSIX limit or mode")


def test_a_full_disk_refuses_the_save_until_there_is_room(saved):
    before, file = whole(saved), saved.with_suffix(".ttl")
    with Store.open(saved) as store:
        store.database.rows(f"PRAGMA max_page_count = {store.database.value('PRAGMA page_count') + 2}")
        with pytest.raises(RepositoryError, match=r"zoo\.ontotrail: the disk is full"):
            verbs.commit(Source(store), file, None, Details())
        assert whole(saved) == before
        store.database.rows("PRAGMA max_page_count = 1000000")
        verbs.commit(Source(store), file, None, Details())
    assert list(whole(saved).values()) == [file.read_bytes(), *before.values()]


@needs_posix
@pytest.mark.parametrize("verb", ["commit", "checkout", "backup"])
def test_a_write_that_the_system_cuts_short_changes_nothing(saved, verb, monkeypatch):
    import resource

    before, file = whole(saved), saved.with_suffix(".ttl")
    room = saved.stat().st_size + 8192 if verb == "commit" else 100
    words = {"commit": [file], "checkout": ["v1", "-o", file, "--force"], "backup": [saved.parent]}[verb]
    files = {path: path.read_bytes() for path in saved.parent.iterdir()}
    # Python would leave its own cached files cut short.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    done = command(verb, saved, *words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert (done.returncode, done.stderr[: 7 + len(str(saved.parent))]) == (2, f"error: {saved.parent}")
    assert whole(saved) == before
    assert {path: path.read_bytes() for path in saved.parent.iterdir()} == files


@needs_posix
@pytest.mark.parametrize("file_mode", [0o444, 0o644])
def test_a_read_only_folder_can_be_read_and_says_why_it_cannot_be_saved_to(saved, tmp_path, file_mode):
    # Modes do not bind root until it gives up the right to pass them.
    prefix = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.getuid() == 0 else []
    if prefix and (not shutil.which("setpriv") or subprocess.run([*prefix, "true"], check=False).returncode):
        pytest.skip("root cannot be made to respect a folder's mode here")
    before, file = whole(saved), saved.with_suffix(".ttl")
    saved.chmod(file_mode)
    saved.parent.chmod(0o555)
    try:
        assert command("status", saved, "--semantic", "rdfs", prefix=prefix).returncode == 1
        assert command("backup", saved, tmp_path / "copy.ontotrail", prefix=prefix).returncode == 0
        assert "read-only" in command("commit", saved, file, prefix=prefix).stderr
        assert "cannot be written" in command("checkout", saved, "v1", "-o", file, prefix=prefix).stderr
    finally:
        saved.parent.chmod(0o755)
    assert whole(saved) == whole(tmp_path / "copy.ontotrail") == before


def test_a_flipped_byte_is_found_or_does_no_harm(saved, tmp_path):
    before, data, chance = whole(saved), saved.read_bytes(), random.Random(0)
    used, found = [place for place, byte in enumerate(data) if byte], 0
    for place in chance.sample(used, 400):
        (copy := tmp_path / "copy.ontotrail").write_bytes(data[:place] + bytes([data[place] ^ 4]) + data[place + 1 :])
        found += 1
        with suppress(OntotrailError), Repository.open(copy) as repository:
            if not repository.verify():
                found -= 1
                assert all(repository.document(each) == before[each.id] for each in repository.log())
    assert found


def test_a_closed_repository_is_one_file_that_can_be_copied(saved, tmp_path):
    assert command("commit", saved, saved.with_suffix(".ttl")).returncode == 0
    assert {path.name for path in saved.parent.iterdir()} == {"zoo.ontotrail", "zoo.ttl"}
    assert len(whole(shutil.copy(saved, tmp_path))) == 2


def test_a_backup_made_while_others_write_is_whole(saved, tmp_path):
    files = [write(tmp_path / f"{number}.ttl", f":C{number} a owl:Class .") for number in range(3)]
    writers = [subprocess.Popen([*CLI, "commit", saved, file], stdout=subprocess.DEVNULL) for file in files]
    with Repository.open(saved) as repository:
        while any(writer.poll() is None for writer in writers):
            copy = repository.backup(tmp_path)
            assert whole(copy).items() <= whole(saved).items()
    assert [writer.returncode for writer in writers] == [0, 0, 0]
    assert {file.read_bytes() for file in files} < set(whole(saved).values())


def test_a_backup_overwrites_nothing_and_does_not_copy_damage(cli, saved, tmp_path):
    assert "exists already" in cli("backup", saved, saved.with_suffix(".ttl"), status=2).err
    assert "nowhere" in cli("backup", saved, tmp_path / "nowhere" / "copy", status=2).err
    with Store.open(saved) as store:
        store.database.run("UPDATE document SET data = substr(data, 2)")
    assert "is damaged, so no backup was made" in cli("backup", saved, tmp_path, status=2).err
    assert list(tmp_path.iterdir()) == [saved.parent]
