"""Two releases of a zoo that differ by more than a screen. Bat has two parents, and one bird misses the bulk edit."""

BIRDS = [f"Bird{number}" for number in range(24)]
FISHES = [f"Fish{number}" for number in range(6)]


def _class(name, *parents, keeper=None, more=""):
    text = f":{name} a owl:Class"
    for parent in parents:
        text += f" ; rdfs:subClassOf :{parent}"
    if keeper:
        text += f' ; :keeper "{keeper}"'
    return f"{text}{more} .\n"


_SHARED = ":keeper a owl:AnnotationProperty .\n" + _class("Animal") + _class("Flier", "Animal")
_SHARED += _class("Mammal", "Animal") + _class("Cow", "Mammal") + _class("Hawk", "Flier", keeper="north")

OLD = _SHARED + "".join(_class(bird, "Flier", keeper="north") for bird in BIRDS)
OLD += _class("Bat", "Flier", "Mammal") + _class("Dodo", "Flier") + _class("Ox", "Mammal") + _class("Whale", "Flier")
OLD += "".join(_class(f"Goat{number}", "Mammal") for number in range(5))

NEW = _SHARED + "".join(_class(bird, "Flier", keeper="south") for bird in BIRDS)
NEW += _class("Bat", "Flier", "Mammal", more=' ; rdfs:comment "flies"') + _class("Whale", "Mammal")
NEW += _class("Ox", "Mammal", more=" ; owl:deprecated true ; obo:IAO_0100001 :Cow")
NEW += "".join(_class(f"Goat{number}", "Mammal", more=f' ; rdfs:label "goat {number}"') for number in range(5))
NEW += _class("Swimmer", "Animal") + "".join(_class(fish, "Swimmer") for fish in FISHES)
