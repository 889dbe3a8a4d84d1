"""What Windows does differently, as far as it can be staged anywhere."""

from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from ontotrail.core import OntotrailError, files
from ontotrail.core.store.database import uri_of


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PurePosixPath("/a b/é?#.ontotrail"), "file:///a%20b/%C3%A9%3F%23.ontotrail"),
        (PureWindowsPath(r"C:\a b\z.ontotrail"), "file:///C:/a%20b/z.ontotrail"),
        (PureWindowsPath(r"\\server\share\z.ontotrail"), "file:////server/share/z.ontotrail"),
    ],
)
def test_sqlite_gets_no_host_in_its_address(path, uri):
    assert uri_of(path) == uri


@pytest.mark.parametrize(("refusals", "content"), [(3, b"new"), (1000, b"old")])
def test_a_file_that_another_program_holds_is_waited_for(tmp_path, monkeypatch, refusals, content):
    replace, left = Path.replace, list(range(refusals))

    def held(path, target):
        if left and left.pop() is not None:
            raise PermissionError(13, "it is being used by another process")
        return replace(path, target)

    (file := tmp_path / "zoo.owl").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files, "_WAITS", (0,) * 5)
    try:
        files.replace_file(file, b"new")
    except OntotrailError as error:
        left.append(str(error))
    if content == b"old":
        assert left[-1:] == [f"{file}: it cannot be written: it is being used by another process"]
    else:
        assert not any("cannot be written" in str(each) for each in left)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [content]
