import csv
import io
import json
from html.parser import HTMLParser
from importlib.resources import files

import jsonschema
import pytest
from hypothesis import given, settings

from ontotrail.core.reports.content import Report
from ontotrail.core.verbs.report import FORMATS, render_report
from support import review, some
from support.generators import GRAPHS

SCHEMA = jsonschema.Draft202012Validator(
    json.loads((files("ontotrail.resources") / "schemas" / "diff.schema.json").read_text())
)
MARKUP = "=1+1 <script>alert(1)</script> [a](b) | *x* &amp;"
OLD = """:Animal a owl:Class . :Ruminant a owl:Class ; rdfs:subClassOf :Animal . :eats a owl:ObjectProperty .
:Goat a owl:Class ; rdfs:label "goat" ; rdfs:subClassOf :Animal . :Ox a owl:Class . :Cow a owl:Class ."""
NEW = f"""{OLD.replace('"goat" ; rdfs:subClassOf :Animal', '"billy" ; rdfs:subClassOf :Ruminant')}
:Ox owl:deprecated true ; obo:IAO_0100001 :Cow . :Hen a owl:Class ; rdfs:label "{MARKUP}" ; rdfs:subClassOf :Animal .
:eats a owl:FunctionalProperty . :Cow rdfs:subClassOf {some(":eats", ":Animal")} ."""


def report(format, old=OLD, new=NEW, **options):
    return render_report(Report(review(old, new), ("<old>", "<new>"), **options), format)


@settings(max_examples=50)
@given(GRAPHS, GRAPHS)
def test_every_format_takes_any_diff_and_json_follows_its_schema(old, new):
    texts = {format: report(format, old, new).text for format in FORMATS}
    SCHEMA.validate(json.loads(texts["json"]))


@pytest.mark.parametrize("format", FORMATS)
def test_the_order_does_not_depend_on_that_of_the_file(format):
    assert report(format) == report(format, new="\n".join(reversed(NEW.splitlines())))


def test_no_cell_of_the_csv_is_a_formula():
    cells = [cell for row in csv.reader(io.StringIO(report("csv").text)) for cell in row]
    assert f"'{MARKUP}" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t\r"))]


def test_markdown_leads_with_the_summary_and_keeps_text_as_text():
    text = report("markdown").text
    assert "6 changes" in text[:300]
    assert not [markup for markup in ("<script>", "[a](b)", " *x* ", "<old>") if markup in text]


@pytest.mark.parametrize(("format", "words"), [("markdown", "and 25 more"), ("html", "leaves out 25 entities")])
def test_a_cut_is_stated(format, words):
    many = " ".join(f":C{n} a owl:Class ." for n in range(30))
    assert words in report(format, OLD, OLD + many, limit=5).text


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.addresses = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_page_stands_alone_with_table_and_graph_and_markup_stays_text():
    page, plain = Page(report("html").text), Page(report("html", new=NEW.replace(MARKUP, "hen")).text)
    assert {"table", "svg"} <= set(page.tags)
    assert page.tags.count("script") == plain.tags.count("script")
    assert MARKUP in page.texts
    assert all(address.startswith(("#", "data:")) for address in page.addresses)


def test_kgcl_says_what_it_can_and_lists_what_it_cannot():
    text, omissions = report("kgcl")
    zoo = "http://example.org/zoo#"
    assert f"obsolete <{zoo}Ox> with replacement <{zoo}Cow>" in text
    assert f"rename <{zoo}Goat> from 'goat' to 'billy'" in text
    assert f"deepen <{zoo}Goat> from <{zoo}Animal> to <{zoo}Ruminant>" in text
    assert "Functional" not in text
    assert "Functional" in "\n".join(omissions)
