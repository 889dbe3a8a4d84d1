import json
from urllib.request import urlopen

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

CITY = "<https://example.org/zip-code#city>"


@pytest.fixture
def service(user):
    user.menu("The zip-code service, in OWL-S")
    return user


def answers(user):
    model = user.page.query.model
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def test_a_saved_rule_leads_to_its_entity_and_version(service, tmp_path):
    panel, plot = service.page.query, service.page.timeline.plot
    assert plot.bands == ["v1", "v1", "v1", "v2", "v2", "v3"]
    service.menu("Query")
    panel.fill_library()
    service.menu("The versions that output a zip code")
    service.click("Run")
    assert answers(service) == [
        ["v1", "versionOf", "FinderProfile", "v1/1 – v1/3"],
        ["v2", "versionOf", "FinderProfile", "v2/1 – v2/2"],
    ]
    service.click_at(panel.table, panel.table.visualRect(panel.model.index(1, 2)).center())
    assert service.workspace.entity.endswith("#FinderProfile>")
    assert [stop.id in plot.held for stop in plot.stops] == [False, False, False, True, True, False]
    service.press(panel.table, Qt.Key.Key_Return)
    assert service.shown()[1] == "v2"
    service.answers.append(tmp_path / "answers.json")
    service.menu("Export the answers")
    assert len(json.loads((tmp_path / "answers.json").read_text())["results"]["bindings"]) == 2
    service.menu("Check the constraints of OWL-S")
    assert [row[2] for row in answers(service)] == ["2005-09-01 to 2006-04-01"] * 2


def test_sparql_completes_follows_the_slider_and_can_be_cancelled(service):
    panel = service.page.query
    service.menu("Query")
    QTest.keyClicks(panel.editor, "SELECT ?o { FinderProf")
    service.settle()
    panel.editor.take(panel.editor.completer.model().stringList()[0])
    panel.editor.completer.popup().hide()
    panel.editor.insertPlainText(" profile:hasOutput ?o }")
    service.click("Run")
    assert answers(service) == [["area"]]
    service.click_version("v2")
    service.until(lambda: answers(service) == [["zipcode"]])
    panel.fill_library()
    service.menu("Save this query")
    QTest.keyClicks(service.dialog.focusWidget(), "outputs")
    service.click("Save", service.dialog)
    assert "zip:FinderProfile" in service.workspace.history.queries["outputs"].text
    panel.editor.setPlainText("SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(9)) + " }")
    panel.run()
    service.click("Cancel", panel)
    assert service.status == "Cancelled: Asking"


def test_dates_locks_documents_and_the_server(service, tmp_path):
    service.menu("Go to a date")
    service.dialog.fields["What held on"].setText("2005-03-01")
    service.click("Go", service.dialog)
    assert service.shown()[1] == "v2"
    service.workspace.select_entity(CITY)
    service.menu("Lock the entity as Always True")
    assert "Locked as Always True" in service.page.entity.browser.toPlainText()
    service.menu("Serve on this machine")
    service.dialog.close()
    with urlopen(f"{service.page.time.server.url}versions/v1") as response:
        assert b"1.wsdl" in response.read()
    service.answers += [tmp_path / "zip.towl", tmp_path / "zip.towl", tmp_path / "copy.ontotrail"]
    service.menu("Export as one document")
    service.menu("Close")
    service.menu("Import a history document")
    assert (len(service.versions()), list(service.workspace.history.locks)) == (6, [CITY])
    service.menu("Timeline by when it was saved")
    assert service.workspace.axis == "transaction"
