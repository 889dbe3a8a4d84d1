from ontotrail.core.store.store import Store
from support import commit


def test_from_the_switch_to_the_cause_and_the_version_that_broke_it(demo):
    demo.click_version("v1.3")
    demo.click("OWL")
    demo.until(lambda: demo.workspace.inference.view)
    assert ("pea", "SubClassOf", "", "owl:Nothing  · inferred") in demo.rows()
    demo.menu("Hierarchy")
    assert any(edge.is_inferred for edge in demo.page.hierarchy.canvas.diagram.edges)
    demo.menu("Changes")
    demo.workspace.select_entity("<https://example.org/farm#Pea>")
    demo.menu("Why?")
    assert demo.dialog.heading.text() == "pea is unsatisfiable"
    text = demo.dialog.browser.toPlainText()
    assert "added in v1.3" in text
    assert "since v1.2" in text
    demo.dialog.close()
    demo.click("Asserted")
    assert not any("inferred" in row[3] for row in demo.rows())

    demo.click_version("v1.4")
    demo.menu("Check this version")
    assert "v1.4 is consistent but incoherent" in demo.page.problems.verdict.toPlainText()
    demo.menu("Find the version that broke this")
    assert (demo.shown(), demo.status) == (("v1.2", "v1.3"), "v1.3 broke it.")
    assert demo.dialog.verdict.isVisible()
    assert demo.dialog.verdict.text().startswith("v1.3 broke it.\n")
    assert demo.dialog.heading.text() == "pea is unsatisfiable"


def test_the_timeline_shows_the_checked_stretches(demo):
    plot = demo.page.timeline.plot
    assert plot.verdicts == []
    demo.menu("Check every version")
    states = {stop.name: verdict.state for stop, verdict in zip(plot.stops, plot.verdicts, strict=True)}
    assert [states[name] for name in ("v1.2", "v1.3", "v1.6")] == ["consistent", "incoherent", "consistent"]
    assert not plot.grab().isNull()


def test_a_merge_is_checked_on_request_and_a_save_too(user, tmp_path):
    base, winged = ":Bat rdfs:subClassOf :Mammal . :Bird a owl:Class .", ":Bat rdfs:subClassOf :Bird ."
    with Store.create(tmp_path / "zoo.ontotrail") as store:
        commit(store, base)
        commit(store, base + winged, branch="wings", label="winged")
        commit(store, f"{base} :Bird owl:disjointWith :Mammal .")
    user.drop(store.path)
    user.click_version("winged")
    user.menu("Merge this version into the current branch")
    view, session = user.page.merge.view, user.page.merge.session
    user.until(lambda: session.overview)
    assert session.open_count == 0
    user.click("Check with the reasoner")
    user.until(lambda: session.open_count)
    assert (view.list.current.name, view.list.current.kind) == ("Bat", "incoherent")
    assert ("", "", "Bird DisjointWith Mammal", "") in view.table.sides.lines
    user.click("Abort")

    with (tmp_path / "zoo.ttl").open("a") as file:
        file.write(winged)
    user.menu("Save version")
    dialog = user.dialog
    user.click("Check with the reasoner first", dialog)
    user.click("Save version", dialog)
    assert "Bat is now unsatisfiable, so nothing was saved" in dialog.problem.text()
