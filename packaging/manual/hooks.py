"""What MkDocs needs besides its settings, so that pages written for GitHub work from a folder with no server."""

import html
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File, Files

_LINK_TO_RESOURCE = re.compile(r"\]\(\.\./(resources/[^)#]+)\)")
_TABLE_CELL = re.compile(r"<td.*?</td>", re.DOTALL)
_FORWARD = """\
<!DOCTYPE html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url={address}">
<title>Ontotrail</title>
<a href="{address}">Open the manual</a>
"""


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Adds the resources that pages link to, and a page for each of the window's topics."""
    root = Path(config.docs_dir).parent
    for page in files.documentation_pages():
        for name in _LINK_TO_RESOURCE.findall(page.content_string):
            if (root / name).is_file() and name not in files.src_uris:
                files.append(File.generated(config, name, abs_src_path=str(root / name)))
    # Desktops drop the anchor when they hand a file's address to the browser, so a small page forwards to it.
    for topic, place in config.extra["topics"].items():
        address = html.escape("../" + place.replace(".md", ".html"))
        files.append(File.generated(config, f"topics/{topic}.html", content=_FORWARD.format(address=address)))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    return _LINK_TO_RESOURCE.sub(r"](\1)", markdown)


def on_page_content(content: str, **_: object) -> str:
    """GitHub needs a backslash before a bar in a table, even in code, where Python-Markdown would show it."""
    return _TABLE_CELL.sub(lambda cell: cell[0].replace("\\|", "|"), content)


@event_priority(-100)
def on_post_build(config: MkDocsConfig) -> None:
    """Turns the search index into a script, since a page under file:// may load scripts but may not read files."""
    site = Path(config.site_dir)
    index = site / "search" / "search_index.json"
    index.with_suffix(".js").write_bytes(b"const searchIndex = " + index.read_bytes())
    index.unlink()
    # Every browser of today takes the .woff2 fonts, and the other forms are most of the theme's size.
    for font in (site / "css" / "fonts").iterdir():
        if font.suffix != ".woff2":
            font.unlink()
