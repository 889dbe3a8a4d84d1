from PySide6.QtWidgets import QTableView

from support import write
from support.upgrading import NEW, OLD, release, releases


def test_a_dropped_file_filters_the_comparison_and_is_migrated(user, tmp_path):
    user.window.opener.compare(*releases(tmp_path))
    user.until(lambda: user.page and user.workspace.view)
    user.menu("Changes")
    herd = tmp_path / "herd.csv"
    herd.write_text("name,term\nRosie,FARM:3\nHetty,FARM:4\n")
    user.drop(herd)
    bars = user.page.impact.bars
    assert "2 terms that herd.csv uses" in bars.usage_text.text()
    assert {row[0] for row in user.rows()} == {"obsolete hog", "obsolete fowl"}

    user.click("Migrate this file…")
    dialog = user.dialog
    assert [row[1] for row in dialog.model.rows] == ["Choose: 2 candidates", "pig (FARM:2)"]
    dialog.candidates.setCurrentIndex(2)
    dialog.candidates.activated.emit(2)
    user.answers.append(tmp_path / "out.csv")
    user.click("Write the migrated file…", dialog)
    assert (tmp_path / "out.csv").read_text() == "name,term\nRosie,FARM:2\nHetty,FARM:6\n"

    herd.write_text("name\nRosie\n")
    user.answers.append(herd)
    user.menu("Show what touches a file of mine")
    assert bars.usage_text.text().startswith("No term")
    user.click("Show all", bars)
    assert not bars.usage_bar.isVisible()
    assert "shed" in {row[0] for row in user.rows()}


def test_a_bar_tells_what_the_imports_did(user, tmp_path):
    files = []
    for name, terms in (("a", OLD), ("b", NEW)):
        release(tmp_path / name / "farm.obo", terms)
        mine = ":mine a owl:Ontology ; owl:imports obo:farm.owl . :Boar rdfs:subClassOf obo:FARM_3 ."
        files.append(write(tmp_path / name / "mine.ttl", mine))
    user.window.opener.compare(*files)
    user.until(lambda: user.page and user.page.impact.bars.imports_bar.isVisible())
    user.click("List them…")
    (table,) = user.dialog.findChildren(QTableView)
    assert table.model().rows == [
        ("obsolete hog", "FARM:3", "breaking", "deprecated, replaced by pig", "parent of Boar")
    ]
