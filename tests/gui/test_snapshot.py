from PySide6.QtCore import QModelIndex

from support import commit, term


def children(model, parent):
    return {model.index(row, 0, parent).data(): model.index(row, 0, parent) for row in range(model.rowCount(parent))}


def test_the_tree_is_as_of_the_slider_and_keeps_the_selection(demo, qtmodeltester):
    demo.menu("Snapshot")
    panel = demo.page.snapshot
    assert list(children(panel.model, QModelIndex())) == ["machine", "organism", "place", "product", "Deprecated"]
    demo.filter("goa")
    demo.click_at(panel.tree, panel.tree.visualRect(panel.model.index(0, 0)).center())
    demo.filter("")
    assert panel.tree.currentIndex().parent().data() == "+ ruminant"
    demo.menu("Previous version")
    assert panel.tree.currentIndex().parent().data() == "animal"
    assert "A hardy grazer" in demo.page.entity.browser.toPlainText()
    qtmodeltester.check(panel.model)


def test_cycles_end_and_long_lists_are_grouped(user, store):
    many = " ".join(f":C{n:04} rdfs:subClassOf :Many ." for n in range(2500))
    commit(store, f":A rdfs:subClassOf :B . :B rdfs:subClassOf :A . {many}")
    user.drop(store.path)
    user.menu("Snapshot")
    model, tree = user.page.snapshot.model, user.page.snapshot.tree
    again = children(model, children(model, children(model, QModelIndex())["A"])["B"])["A"]
    assert model.rowCount(again) == 0
    user.workspace.select_entity(term("C2400"))
    assert (tree.currentIndex().data(), tree.currentIndex().parent().data()) == ("C2400", "More, from C2000")
