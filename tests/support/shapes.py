"""Random shapes, edits of them and data, with pySHACL as the judge of what conforms."""

import copy
import warnings

import pyshacl
import rdflib
from rdflib.namespace import SH

from ontotrail.core.review.changes import Grade

from . import PREFIXES, review

SHACL = "@prefix sh: <http://www.w3.org/ns/shacl#> .\n"
CLASSES = [":A", ":B", ":C"]
PROPERTIES = [":p", ":q", ":r"]
LITERALS = ["1", "2", "3", "5", '"a"', '"ab"', '"abc"', '"a"@en', '"b"@en', '"b"@de', '"c"@en-gb', "2.5"]
NODES = [f":n{number}" for number in range(30)]
CONSTANTS = [*LITERALS[:6], *NODES[:2]]
# A shape refers only to those after it, since SHACL leaves the meaning of recursion open.
NAMED = [":S0", ":S1", ":S2", ":P3"]
PATHS = [
    *PROPERTIES * 4,
    "( :p :q )",
    "[ sh:inversePath :p ]",
    "[ sh:alternativePath ( :p :q ) ]",
    "[ sh:oneOrMorePath :p ]",
    "[ sh:zeroOrMorePath :p ]",
    "[ sh:zeroOrOnePath :q ]",
]
TARGETS = [
    *[("sh:targetClass", name) for name in CLASSES * 2],
    ("sh:targetSubjectsOf", ":p"),
    ("sh:targetObjectsOf", ":q"),
    ("sh:targetNode", ":n0"),
    ("a", "rdfs:Class"),
]
OF_ANY_SHAPE = {
    "sh:class": CLASSES,
    "sh:datatype": ["xsd:integer", "xsd:string", "xsd:decimal"],
    "sh:nodeKind": [
        f"sh:{kind}" for kind in ("IRI", "Literal", "BlankNode", "BlankNodeOrIRI", "IRIOrLiteral", "BlankNodeOrLiteral")
    ],
    **dict.fromkeys(("sh:minInclusive", "sh:minExclusive", "sh:maxInclusive", "sh:maxExclusive"), LITERALS[:3]),
    **dict.fromkeys(("sh:minLength", "sh:maxLength"), LITERALS[:3]),
    "sh:pattern": ['"^a"', '"b"'],
    "sh:languageIn": ['( "en" )', '( "en" "de" )', '( "en-gb" )'],
    "sh:in": ["( 1 2 )", "( 2 1 )", "( 1 2 3 )", '( "a" "ab" )', '( 1 "a" :n0 )', "( 2 )"],
    "sh:hasValue": CONSTANTS,
    "sh:equals": PROPERTIES,
    "sh:disjoint": PROPERTIES,
    "sh:closed": ["true", "true", "false"],
    "sh:ignoredProperties": ["( rdf:type )", "( rdf:type :r )", "( rdf:type :p :q )"],
    "sh:deactivated": ["true", "false"],
    "sh:name": ['"one"', '"two"'],
}
OF_PROPERTY_SHAPES = {
    "sh:minCount": ["0", "1", "2"],
    "sh:maxCount": ["0", "1", "2", "3"],
    "sh:uniqueLang": ["true", "false"],
    "sh:lessThan": PROPERTIES,
    "sh:lessThanOrEquals": PROPERTIES,
    "sh:qualifiedMinCount": ["0", "1", "2"],
    "sh:qualifiedMaxCount": ["0", "1", "2"],
    "sh:qualifiedValueShapesDisjoint": ["true", "false"],
}
COMMON = ["sh:class", "sh:nodeKind", "sh:closed"]
LISTS = ["sh:or", "sh:and", "sh:xone"]
REPEATABLE = ["sh:property", "sh:targetClass", "a"]


class Generator:
    """A shape is a list of pairs. A value is Turtle, a shape, or a tuple of either."""

    def __init__(self, random):
        self.random = random

    def model(self):
        shapes = {}
        for position, name in enumerate(NAMED):
            shapes[name] = self.shape(position, 0, has_path=name.startswith(":P"))
        shapes[":S0"].append(self.random.choice(TARGETS))
        if self.random.random() < 0.4:
            shapes[":S1"].append(self.random.choice(TARGETS))
        return shapes, self.hierarchy()

    def hierarchy(self):
        links = [(":B", ":A"), (":C", ":B"), (":C", ":A"), (":C", ":S0")]
        return [link for link in links if self.random.random() < 0.35]

    def shape(self, position, depth, has_path):
        pairs = [("sh:path", self.random.choice(PATHS))] if has_path else []
        for _ in range(self.random.choice([1, 1, 1, 1, 2])):
            self.extend(pairs, position, depth)
        return pairs

    def operand(self, position, depth):
        later = NAMED[position + 1 :]
        if later and self.random.random() < 0.3:
            return self.random.choice(later)
        return self.shape(position, depth + 1, has_path=self.random.random() < 0.5)

    def extend(self, pairs, position, depth):
        random = self.random
        has_path = any(predicate == "sh:path" for predicate, _ in pairs)
        roll = random.random() if depth < 2 else 1
        if roll < (0.05 if has_path else 0.5 - 0.15 * depth):
            is_named = position < 3 and random.random() < 0.2
            more = [("sh:property", ":P3" if is_named else self.shape(position, depth + 1, has_path=True))]
        elif roll < (0.3 if has_path else 0.85) - 0.1 * depth:
            predicate = random.choice([*LISTS, "sh:not", "sh:not", "sh:node"])
            if predicate in LISTS:
                more = [(predicate, tuple(self.operand(position, depth) for _ in range(2)))]
            elif predicate == "sh:node":
                more = [(predicate, random.choice([self.shape(position, depth + 1, False), *NAMED[position + 1 : 3]]))]
            else:
                more = [(predicate, self.operand(position, depth))]
        elif has_path and roll < 0.42 - 0.1 * depth:
            count = random.choice(["sh:qualifiedMinCount", "sh:qualifiedMaxCount"])
            more = [("sh:qualifiedValueShape", self.operand(position, depth))]
            more += [self.simple(count), self.simple("sh:qualifiedValueShapesDisjoint")]
        else:
            choices = [*OF_ANY_SHAPE, *COMMON * 2]
            if has_path:
                choices += [*list(OF_PROPERTY_SHAPES)[:5], *["sh:minCount", "sh:maxCount"] * 8]
            more = [self.simple(random.choice(choices))]
        if more[0][0] == "sh:ignoredProperties":
            more.append(("sh:closed", "true"))
        if more[0][0] == "sh:closed":
            more.append(self.simple("sh:ignoredProperties"))
        for pair in more:
            if pair[0] in REPEATABLE or pair[0] not in dict(pairs):
                pairs.append(pair)

    def simple(self, predicate):
        return predicate, self.random.choice((OF_ANY_SHAPE | OF_PROPERTY_SHAPES | {"sh:path": PATHS})[predicate])

    def edited(self, model):
        shapes, hierarchy = copy.deepcopy(model)
        random = self.random
        for _ in range(random.choice([1, 1, 1, 2, 3])):
            position = random.choice([0, 0, 0, 0, 1, 1, 2, 3])
            root = shapes[NAMED[position]]
            pairs, depth = random.choice(list(nested(root)))
            roll = random.random()
            if roll < 0.08:
                hierarchy = self.hierarchy()
            elif roll < 0.14:
                root.append(random.choice(TARGETS))
            elif roll < 0.19:
                level = random.choice(["sh:Info", "sh:Warning", "sh:Violation"])
                root[:] = [*(pair for pair in root if pair[0] != "sh:severity"), ("sh:severity", level)]
            elif roll < 0.38 or not pairs:
                self.extend(pairs, position, depth)
            else:
                self.alter(pairs, position, depth, removes=roll < 0.6)
        return shapes, hierarchy

    def alter(self, pairs, position, depth, removes):
        place = self.random.randrange(len(pairs))
        predicate, value = pairs[place]
        if removes and predicate not in ("sh:path", "sh:closed") and "qualified" not in predicate:
            del pairs[place]
        elif predicate in LISTS:
            members = self.random.choice([value[1:] or value, value[::-1], (*value, self.operand(position, depth))])
            pairs[place] = (self.random.choice([predicate, predicate, *LISTS]), members)
        elif predicate in (*OF_ANY_SHAPE, *OF_PROPERTY_SHAPES, "sh:path"):
            pairs[place] = self.simple(predicate)

    def data(self):
        random = self.random
        lines = []
        nodes = [*NODES, "_:x", "_:y"]
        for node in nodes:
            lines += [f"{node} a {name} ." for name in CLASSES if random.random() < 0.3]
            for name in PROPERTIES:
                pool = random.choice([LITERALS, LITERALS[:4], LITERALS[7:11], nodes, nodes, CONSTANTS])
                values = random.sample(pool, random.choice([0, 0, 0, 1, 1, 1, 2, 2, 3, 4]))
                lines += [f"{node} {name} {value} ." for value in values]
        return "\n".join(lines)


def nested(pairs, depth=0):
    yield pairs, depth
    for _, value in pairs:
        for member in value if isinstance(value, tuple) else [value]:
            if isinstance(member, list):
                yield from nested(member, depth + 1)


def spelt(value):
    if isinstance(value, tuple):
        return f"( {' '.join(map(spelt, value))} )"
    if isinstance(value, list):
        return f"[ {' ; '.join(f'{predicate} {spelt(inner)}' for predicate, inner in value)} ]"
    return value


def hierarchy_text(model):
    return "".join(f"{child} rdfs:subClassOf {parent} .\n" for child, parent in model[1])


def turtle(model):
    lines = [SHACL, *(f"{name} a owl:Class ." for name in CLASSES)]
    for name, pairs in model[0].items():
        lines.append(f"{name} a {'sh:PropertyShape' if name.startswith(':P') else 'sh:NodeShape'} .")
        lines += [f"{name} {predicate} {spelt(value)} ." for predicate, value in pairs]
    return "\n".join(lines) + "\n" + hierarchy_text(model)


def graph_of(text):
    return rdflib.Graph().parse(data=PREFIXES + text, format="turtle")


def failing(shapes, data):
    """Returns the nodes that the shapes are aimed at and that fail, each with its gravest severity."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        _, results, _ = pyshacl.validate(data, shacl_graph=shapes, inplace=True, max_validation_depth=50)
    ranks = {SH.Info: 1, SH.Warning: 2, SH.Violation: 3}
    found = {}
    for result in results.objects(None, SH.result):
        node = results.value(result, SH.focusNode)
        found[node] = max(ranks[results.value(result, SH.resultSeverity)], found.get(node, 0))
    return found


def has_witness(old, new, data_text):
    """Tells whether a node passes the old shapes, or fails them less gravely, and fails the new ones."""
    if "sh:lessThan" in turtle(old) + turtle(new):
        # pySHACL refuses to compare a blank node.
        data_text = data_text.replace("_:", ":")
    data = graph_of(data_text)
    outcomes = []
    for model in (old, new):
        shapes = graph_of(turtle(model))
        # A property shape inside another reports a value as its focus, so results are taken at the node aimed at.
        outcomes.append(failing(aimed(shapes), data + graph_of(hierarchy_text(model))))
    before, after = outcomes
    return any(rank > before.get(node, 0) for node, rank in after.items())


def aimed(shapes):
    """Puts `sh:node` between each property shape and those inside it."""
    for parent, child in list(shapes.subject_objects(SH.property)):
        if (parent, SH.path, None) in shapes:
            between = rdflib.BNode()
            shapes.remove((parent, SH.property, child))
            shapes.add((parent, SH.node, between))
            shapes.add((between, SH.property, child))
    return shapes


def checks_with_all(model):
    """Returns the model without the shapes that nothing checks data with, since no data can show what they demand."""
    shapes, hierarchy = model
    aims = {predicate for predicate, _ in TARGETS}
    used = {}
    for name, pairs in shapes.items():
        if any(predicate in aims for predicate, _ in pairs) or any(name in spelt(each) for each in used.values()):
            used[name] = pairs
    return used, hierarchy


def trial(random, tries, tries_if_breaking):
    """Grades one random edit. Returns its outcome, and the two documents."""
    generator = Generator(random)
    model = generator.model()
    old, new = checks_with_all(model), checks_with_all(generator.edited(model))
    documents = turtle(old), turtle(new)
    changes = list(review(*documents).all_changes())
    if not changes:
        return "unchanged", documents
    # What breaks for another reason, such as a class that lost a parent, is no matter for a validator.
    breaking = [change for change in changes if change.impact.grade is Grade.BREAKING]
    if breaking and not any("conformed" in change.impact.reason for change in breaking):
        return "breaking in OWL", documents
    found = any(has_witness(old, new, generator.data()) for _ in range(tries_if_breaking if breaking else tries))
    if breaking:
        return "breaking, with a witness" if found else "breaking, without a witness", documents
    return "MISSED" if found else "not breaking", documents
