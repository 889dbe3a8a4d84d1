"""Releases of a small OBO ontology, in which terms are retired in every way."""

FARM = "http://purl.obolibrary.org/obo/FARM_"
OLD = {1: "animal", 2: "pig|is_a: FARM:1", 3: "hog|is_a: FARM:1", 4: "fowl|is_a: FARM:1", 5: "hen|is_a: FARM:1"}
OLD |= {6: "duck|is_a: FARM:1", 7: "barn", 8: "piglet|is_a: FARM:2", 30: "goat|is_a: FARM:1"}


def obsolete(name, *lines):
    return "|".join([f"obsolete {name}", "is_obsolete: true", *lines])


NEW = OLD | {3: obsolete("hog", "replaced_by: FARM:2"), 7: "shed"}
NEW |= {4: obsolete("fowl", "consider: FARM:5", "consider: FARM:6")}


def release(path, terms):
    stanzas = [
        f"[Term]\nid: FARM:{number}\nname: {text}\n".replace("|", "\n") for number, text in terms.items() if text
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("ontology: farm\n\n" + "\n".join(stanzas), encoding="utf-8")
    return path


def releases(folder, new=NEW):
    return release(folder / "old.obo", OLD), release(folder / "new.obo", new)
