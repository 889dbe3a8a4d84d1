import re

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)
    for path in re.findall(r"`((?:\w+/)+\w+\.py)`", text):
        assert (ROOT / path).exists() or (ROOT / "core" / path).exists()


def test_the_architecture_names_every_package_and_the_readme_every_page():
    architecture, readme = (path.read_text(encoding="utf-8") for path in (ROOT / "docs" / "architecture.md", PAGES[0]))
    assert [init for init in ROOT.glob("core/*/__init__.py") if f"`core/{init.parent.name}/`" not in architecture] == []
    assert [page for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
