from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontotrail.core import QueryError
from ontotrail.core.history.saved_queries import saved_queries
from ontotrail.core.model.terms import lexical, local_name
from ontotrail.core.owl_s_t.rules import answer_rule
from ontotrail.core.owl_s_t.rules_time import OPERATORS
from ontotrail.core.temporal.lifeline import Lifeline
from support import term
from support.histories import FACTS, day, histories, saved, zip_code


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with zip_code(tmp_path_factory.mktemp("zip")) as store:
        yield store, Lifeline(store, store.graph(store.catalogue.model(None)))


def ask(lifeline, text, width=4):
    rows = answer_rule(text, lifeline, {"": "http://example.org/zoo#"}).rows
    return [" ".join(local_name(each) if each[0] == "<" else lexical(each) for each in row[:width]) for row in rows]


def test_the_papers_three_queries(service):
    store, lifeline = service
    inputs, profiles, versions = (
        ask(lifeline, query.text) for query in saved_queries(store, store.catalogue.model(None)).values()
    )
    assert inputs == ["ZipCodeFinderService hasInput city v1/3", "ZipCodeFinderService hasInput state v1/3"]
    assert [row.split(" ", 2)[2] for row in profiles] == [
        *(f"FinderProfile v1/{n}" for n in "123"),
        "PhoneProfile v1/3",
    ]
    assert versions == ["v1 versionOf FinderProfile", "v2 versionOf FinderProfile"]


def test_the_first_query_as_it_is_printed(service):
    text = """(ZipCodeFinderService , hasInput , ?U)[?S] ←
        (?X, hasInput , U?)[?S][v1], end(?S) = end(v1)
        (ZipCodeFinderService , presents, ?X)[?S][v1]."""
    assert len(ask(service[1], text)) == 2


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(?X, in, ?V) <- (?X, a, Output)[?S][?V], end(?V) = Now", ["area in v3"]),
        ("(?X, in, ?V) <- (?X, a, Output)[?S][?V], ?V != v1, init(?S) < 2006", ["zipcode in v2"]),
        ('(?X, is, old) :- (?X, wsdlDocument, ?D), ?D < "https://example.org/zip-code/2"', ["FinderCall is old"]),
        (
            "(?A, became, ?B) <- (?X, parameterType, ?A)[?S], (?X, parameterType, ?B)[?T], end(?S) = init(?T), ?A != ?B",
            ["integer became string"],
        ),
    ],
)
def test_comparisons(service, text, expected):
    assert ask(service[1], text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "(?A, p, ?B) <- (?A, presents, ?C)",
            "line 1, column 9: .B is in no pattern of the body, so the rule is not safe",
        ),
        ("(?A, p, ?A)[?T] <- (?A, presents, ?C)[?S]", "column 13: .T is in no brackets of the body"),
        ("(?A, p, ?A) <- (?A, presents, ?C)[?S],\n init(?T) < 2005", "line 2, column 7: .T must stand in the brackets"),
        ("(?A, p, ?A) <- (?A, presents ?C)", "column 30: there is '.C' where a comma should be"),
        ("(?A, p, ?A) <- (?A, presents, ?C)[?S][v9]", "no version v9 on this branch; it has v1, v2, v3"),
        ("(?A, p, ?A) <- (?A, prezents, ?C)", "column 21: nothing in any version is called prezents"),
        ("(?A, p, ?A) <- (?A, x:p, ?C)", "the prefix x: is not declared"),
        ("(?A, p, ?A) <- (?A, presents, ?C)[?S][?S]", "both a state and a version"),
        ("(?A, p, ?A) <- (?A, presents, ?C)[?S], init(?S) < soon", "a time is"),
        ("(?A, p, ?A)", "the rule ends"),
    ],
)
def test_errors_have_their_place(service, text, message):
    with pytest.raises(QueryError, match=message):
        ask(service[1], text)


TERMS = st.sampled_from(["?X", "?Y", ":a"])
PATTERNS = st.tuples(TERMS, st.sampled_from([":p", ":q", "?P"]), TERMS, st.sampled_from("ST"), st.sampled_from("VW"))
BOUNDS = st.tuples(st.sampled_from(["init", "end"]), st.sampled_from("STVW"))
COMPARISONS = st.tuples(BOUNDS, st.sampled_from(["<", "<=", "=", ">", "!="]), BOUNDS)


def by_brute_force(store, lifeline, patterns, comparisons, head):
    levels = dict.fromkeys("ST", lifeline.states) | dict.fromkeys("VW", lifeline.versions)
    held = [{tuple(text.split()) for text in store.snapshot(state.version).statements()} for state in lifeline.states]
    found = set()
    for *at, x, y, p in product(*(range(len(each)) for each in levels.values()), "abc", "abc", "pq"):
        chosen = dict(zip(levels, at, strict=True))
        values = {"?X": x, "?Y": y, "?P": p} | {f"?{name}": levels[name][n].name for name, n in chosen.items()}

        def time(bound, chosen=chosen):
            return levels[bound[1]][chosen[bound[1]]].interval[bound[0] == "end"] or day(99)

        if all(
            tuple(term(values.get(each, each[1:])) for each in triple) in held[chosen[state]]
            and lifeline.versions[chosen[version]].states >> chosen[state] & 1
            for *triple, state, version in patterns
        ) and all(OPERATORS[sign](time(left), time(right)) for left, sign, right in comparisons):
            found.add(" ".join(values[each] for each in head))
    return found


@given(
    histories(FACTS, most=4), st.lists(PATTERNS, min_size=1, max_size=3), st.lists(COMPARISONS, max_size=2), st.data()
)
def test_rules_agree_with_brute_force(shared_store, steps, patterns, comparisons, data):
    lifeline = Lifeline(shared_store, saved(shared_store, steps))
    used = sorted({f"?{each[-1]}" for pattern in patterns for each in pattern if each[0] != ":"})
    comparisons = [each for each in comparisons if {f"?{each[0][1]}", f"?{each[2][1]}"} <= set(used)]
    head = data.draw(st.tuples(*[st.sampled_from(used)] * 3))
    body = ["({}, {}, {})[?{}][?{}]".format(*pattern) for pattern in patterns]
    body += [f"{left[0]}(?{left[1]}) {sign} {right[0]}(?{right[1]})" for left, sign, right in comparisons]
    found = ask(lifeline, f"({', '.join(head)}) <- {', '.join(body)}")
    assert set(found) == by_brute_force(shared_store, lifeline, patterns, comparisons, head)
