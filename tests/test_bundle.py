"""What differs in a bundle, without building one. `packaging/check.py` tries a real one."""

import re
import runpy
import shlex
import ssl
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ontotrail.core import certificates, program, prompts
from ontotrail.core.errors import GitError
from ontotrail.core.git import setup
from ontotrail.core.git.command import Git
from ontotrail.gui import system_libraries
from ontotrail.gui.desktop_entry import install_desktop_entry
from support import ROOT


def script(name):
    return SimpleNamespace(**runpy.run_path(str(ROOT / "packaging" / f"{name}.py")))


launcher, contents, systems = map(script, ("launcher", "contents", "systems"))


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    """Makes this process the window of a bundle."""
    folder = tmp_path.resolve() / "My programs"
    folder.mkdir()
    (folder / "ontotrail-cli").touch()
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(folder / "ontotrail"))
    return folder


@pytest.mark.parametrize("module", program.STARTABLE)
def test_the_launcher_understands_each_command_that_the_program_makes(bundle, module):
    start, *words = program.module_command(module)
    assert start.startswith((bundle / "ontotrail-cli").as_posix())
    assert launcher.module_and_arguments(start, [*words, "--", "-m"]) == (module, ["--", "-m"])
    assert launcher.module_asked_for(program.import_command(module, start)[1:]) == module


def test_otherwise_the_name_of_the_program_decides():
    assert launcher.module_and_arguments("/a/ontotrail", []) == (program.WINDOW, [])
    assert launcher.module_and_arguments("/a/Ontotrail.exe", ["--demo"]) == (program.WINDOW, ["--demo"])
    assert launcher.module_and_arguments("/a/ontotrail-cli.exe", ["log"]) == (program.COMMAND_LINE, ["log"])
    assert launcher.module_and_arguments("/a/ontotrail-cli", ["-P", "-m", "pdb"])[0] == program.COMMAND_LINE
    assert launcher.module_asked_for(["-P", "-c", "import ontotrail.core; print(1)"]) is None


def test_on_windows_children_are_started_by_the_program_that_has_streams(bundle, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        found = program.interpreter(), program.window_command()
    assert found == (f"{bundle.as_posix()}/ontotrail-cli.exe", [f"{bundle.as_posix()}/ontotrail.exe"])


@pytest.mark.parametrize(
    ("platform", "given", "left"),
    [
        ("linux", {"LD_LIBRARY_PATH": "/bundle", "_PYI_ARCHIVE_FILE": "x", "HOME": "/h"}, {"HOME": "/h"}),
        ("linux", {"LD_LIBRARY_PATH": "/bundle:/own", "LD_LIBRARY_PATH_ORIG": "/own"}, {"LD_LIBRARY_PATH": "/own"}),
        ("darwin", {"PATH": "/usr/bin:/bin"}, {"PATH": "/opt/homebrew/bin:/usr/local/bin:/usr/bin:/bin"}),
        ("darwin", {"PATH": "/own:/usr/local/bin"}, {"PATH": "/own:/usr/local/bin"}),
        ("win32", {"PATH": "C:\\Git", "_PYI_PARENT_PROCESS_LEVEL": "1"}, {"PATH": "C:\\Git"}),
    ],
)
def test_children_get_the_users_own_environment(platform, given, left):
    launcher.restore_environment(given, platform)
    assert given == left


def test_git_the_desktop_and_the_password_bridge_are_led_to_the_bundle(bundle, tmp_path, monkeypatch):
    clone = tmp_path / "clone"
    subprocess.run(["git", "init", "-q", clone], check=True)
    setup.install(clone)
    start = shlex.quote(program.interpreter())
    assert Git(clone).text("config", "merge.ontotrail.driver").startswith(f"{start} -P -m ontotrail.core.cli ")
    assert start in (clone / ".git" / "hooks" / "pre-commit").read_text()
    assert start in prompts._write_program(tmp_path).read_text()
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert f'Exec="{program.window_command()[0]}" %F\n' in install_desktop_entry().read_text()


def test_git_is_not_led_to_a_folder_that_macos_will_remove(bundle, monkeypatch):
    monkeypatch.setattr(
        sys, "executable", "/private/var/T/AppTranslocation/1F/d/Ontotrail.app/Contents/MacOS/ontotrail"
    )
    with pytest.raises(GitError, match="Applications folder"):
        setup.install(bundle)


@pytest.mark.parametrize(
    ("platform", "advice"), [("win32", "Git for Windows"), ("darwin", "xcode"), ("linux", "package")]
)
def test_without_git_the_user_learns_how_to_get_it(tmp_path, monkeypatch, platform, advice):
    monkeypatch.setattr("shutil.which", lambda _: None)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        with pytest.raises(GitError, match=advice):
            Git(tmp_path)


def test_a_missing_library_is_shown_to_someone_without_a_terminal(monkeypatch):
    started = []
    monkeypatch.setattr("shutil.which", lambda name: name == "kdialog" and name)
    monkeypatch.setattr("subprocess.run", lambda words, **_: started.append(words))
    for is_terminal in (True, False):
        monkeypatch.setattr("os.isatty", lambda _, answer=is_terminal: answer)
        system_libraries.tell_without_qt("Qt needs libEGL")
    assert [(words[0], words[-1]) for words in started] == [("kdialog", "Qt needs libEGL")]


def test_a_bundle_trusts_the_authorities_of_the_system_that_it_runs_on(bundle, monkeypatch):
    (bundle / "cert.pem").touch()
    monkeypatch.setattr(certificates, "_SYSTEM_LISTS", (bundle / "missing.pem", bundle / "cert.pem"))
    monkeypatch.setattr(ssl, "create_default_context", lambda cafile: cafile)
    monkeypatch.setenv("SSL_CERT_FILE", str(bundle / "where-the-builder-had-it.pem"))
    assert certificates.bundle_context() == bundle / "cert.pem"
    monkeypatch.setenv("SSL_CERT_FILE", __file__)
    assert certificates.bundle_context() is None


@pytest.mark.parametrize(
    ("platform", "kept", "left_out"),
    [
        ("linux", "PySide6/Qt/lib/libQt6Svg.so.6", "PySide6/Qt/lib/libQt6Quick.so.6"),
        ("linux", "PySide6/Qt/plugins/platforms/libqxcb.so", "PySide6/Qt/plugins/platforms/libqvnc.so"),
        ("linux", "libxcb-cursor.so.0", "libfontconfig.so.1"),
        ("win32", "PySide6\\Qt6Widgets.dll", "PySide6\\Qt6Network.dll"),
        ("win32", "PySide6\\plugins\\platforms\\qwindows.dll", "PySide6\\opengl32sw.dll"),
        (
            "darwin",
            "PySide6/Qt/lib/QtGui.framework/Versions/A/QtGui",
            "PySide6/Qt/lib/QtPdf.framework/Versions/A/QtPdf",
        ),
        ("darwin", "PySide6/Qt/plugins/platforms/libqcocoa.dylib", "QtQml"),
    ],
)
def test_only_what_is_used_is_bundled(platform, kept, left_out):
    assert contents.is_wanted_file(kept, f"/usr/lib/{kept}", "BINARY", platform)
    assert not contents.is_wanted_file(left_out, f"/usr/lib/{left_out}", "BINARY", platform)


def test_every_qt_module_that_the_window_imports_is_bundled():
    source = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "gui").rglob("*.py"))
    used = set(re.findall(r"PySide6\.Qt(\w+)", source))
    assert "Widgets" in used
    for name in used:
        assert f"PySide6.Qt{name}" not in contents.EXCLUDED_MODULES
        assert contents.is_wanted_file(f"PySide6/Qt6{name}.dll", "", "BINARY")


def test_the_most_demanding_wheel_decides_the_oldest_system():
    either = "Tag: cp311-cp311-manylinux_2_17_x86_64\nTag: cp311-cp311-manylinux_2_39_x86_64\n"
    wheels = [either, "Tag: py3-none-any\n", "Tag: cp310-abi3-manylinux_2_34_x86_64\n"]
    assert systems.oldest_by_tags(wheels, "manylinux") == (2, 34)
