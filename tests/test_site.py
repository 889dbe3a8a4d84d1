"""The manual as the site that is installed."""

import re
import subprocess
import sys
from urllib.parse import unquote

import pytest

from ontotrail.gui.manual import Topic
from support import ROOT


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def test_every_topic_of_the_window_leads_to_a_page_and_heading(site):
    assert {page.stem for page in (site / "topics").iterdir()} == set(Topic)
    for topic in Topic:
        forward = (site / "topics" / f"{topic}.html").read_text(encoding="utf-8")
        name, _, anchor = re.search(r'url=([^"]+)', forward)[1].partition("#")
        page = (site / "topics" / name).read_text(encoding="utf-8")
        assert not anchor or f'id="{anchor}"' in page, topic


def test_a_page_loads_only_files_of_the_site(site):
    # 404.html is for servers, and is never reached from a folder.
    pages = [page for page in site.glob("*.html") if page.name != "404.html"]
    assert len(pages) > 20
    for page in pages:
        loaded = re.findall(r'<(?:script|img|link)\b[^>]*?(?:src|href)="([^"]+)"', page.read_text(encoding="utf-8"))
        assert loaded
        assert [address for address in loaded if not (site / unquote(address)).is_file()] == [], page.name
    for sheet in site.rglob("*.css"):
        assert not re.search(r"(url\(|@import )['\"]?(https?:)?//", sheet.read_text(encoding="utf-8"))


def test_the_search_needs_no_server(site):
    assert (site / "search" / "search_index.js").read_text(encoding="utf-8").startswith("const searchIndex = {")
    assert "search_index.js" in (site / "search" / "main.js").read_text(encoding="utf-8")
