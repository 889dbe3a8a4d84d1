"""What a text says is never taken for what its statement says, however much it looks like an IRI or an escape."""

import subprocess
import sys

import pytest

from ontotrail.core.model.statement_parts import first_copy, is_copy
from ontotrail.core.reports.content import Report
from ontotrail.core.verbs.report import render_report
from support import annotated, review, statements, term, write

HAS_INPUT = "<http://www.daml.org/services/owl-s/1.1/Process.owl#hasInput>"


def graded(old, new):
    return [(change.kind, change.impact.grade) for change in review(old, new).all_changes()]


def mention(name):
    return f'"Unlike {term(name)} it is tame."@en'


def test_a_comment_that_mentions_a_service_term_is_editorial():
    old = f':Feeding rdfs:comment "Use {HAS_INPUT} for the hay." .'
    assert graded(old, old.replace("hay", "straw")) == [("annotation", "editorial")]


def test_another_input_of_a_service_is_graded_by_its_hook():
    old = f":Feeding {HAS_INPUT} :hay ."
    assert [grade for _, grade in graded(old, f"{old} :Feeding {HAS_INPUT} :water .")] == ["breaking"]


def test_an_ontology_without_services_is_graded_without_loading_them(tmp_path):
    old = write(tmp_path / "old.ttl", ":Cat rdfs:subClassOf :Animal .")
    new = write(tmp_path / "new.ttl", ":Cat rdfs:subClassOf :Plant .")
    script = """
import sys
from pathlib import Path
from ontotrail.core.verbs.compare import compare, read_file_pair
files = read_file_pair(Path(sys.argv[1]), Path(sys.argv[2]))
print(compare(files.old, files.new).review.grade(), "ontotrail.core.services" in sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", script, old, new], capture_output=True, text=True, check=True)
    assert result.stdout.split() == ["breaking", "False"]


def test_a_deleted_class_that_a_comment_mentions_is_still_deleted():
    kept = f":Cat a owl:Class ; rdfs:comment {mention('Lion')} ."
    assert graded(f"{kept} :Lion a owl:Class .", kept) == [("deleted", "breaking")]


def test_a_new_class_that_a_comment_mentions_is_still_created():
    kept = f":Cat a owl:Class ; rdfs:comment {mention('Lion')} ."
    assert graded(kept, f"{kept} :Lion a owl:Class .") == [("created", "compatible")]


def test_an_anonymous_individual_whose_text_mentions_owl_holds_only_facts():
    individual = '[] :keeps :Cat ; :note "See http://www.w3.org/2002/07/owl#Class" ; :age {} .'
    assert graded(individual.format(3), individual.format(4)) == [("individual", "compatible")]
    network = '_:a :knows _:b ; :note "See http://www.w3.org/2002/07/owl#Class" . _:b :knows _:a .'
    assert graded(network, "") == [("individual", "compatible")]


def test_a_note_on_an_axiom_does_not_use_the_deprecated_term_that_it_mentions():
    axiom = annotated(":Cat", "rdfs:subClassOf", ":Animal", f"rdfs:comment {mention('Lion')}")
    lion = ':Animal a owl:Class . :Cat a owl:Class . :Lion a owl:Class ; rdfs:label "lion" .'
    deprecated = f"{lion} :Lion owl:deprecated true ."
    assert review(lion + axiom, deprecated + axiom).cautions(term("Lion")) == []
    assert review(deprecated, deprecated + axiom).cautions(term("Cat")) == []
    assert review(deprecated, f"{deprecated} :Cat rdfs:subClassOf :Lion .").cautions(term("Cat")) == [
        "newly uses lion, which is deprecated (error, deprecated_class_reference)"
    ]


def test_texts_that_mention_an_entity_are_no_evidence_about_its_rename():
    lion = ':{} a owl:Class ; rdfs:label "lion" .'
    remarks = " ".join(f":{name} rdfs:comment {mention('Lion')} ." for name in ("Cat", "Dog", "Cow", "Hen"))
    kept = ":Cat a owl:Class . :Dog a owl:Class . :Cow a owl:Class . :Hen a owl:Class ."
    (rename,) = review(kept + lion.format("Lion") + remarks, kept + lion.format("Z1")).renaming.renames
    assert rename.evidence == "the same label, 1 of 1 statement in common"


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [(r"C:\\new", r"C:\\tew", "annotation"), (r"a\nb", r"a\tb", "whitespace-only")],
    ids=["letters", "escapes"],
)
def test_only_white_space_is_spacing(old, new, kind):
    assert graded(f':Cat rdfs:comment "{old}" .', f':Cat rdfs:comment "{new}" .') == [(kind, "editorial")]


def test_a_text_does_not_make_its_statement_a_copy():
    (plain,) = statements(':Cat rdfs:comment "a COPY 2" .')
    first, second = sorted(statements('[] :note "a COPY 2" . [] :note "a COPY 2" .'))
    assert list(map(is_copy, (plain, first, second))) == [False, False, True]
    assert first_copy(second) == first


def test_kgcl_lists_a_new_class_s_disjointness_as_left_out():
    old = ":Cat a owl:Class . :Dog a owl:Class ."
    new = f"{old} :Hen a owl:Class . [] a owl:AllDisjointClasses ; owl:members (:Cat :Dog :Hen) ."
    omissions = render_report(Report(review(old, new)), "kgcl").omissions
    assert [line for line in omissions if line.startswith("Hen: adding Disjoint")]


def test_kgcl_gives_a_label_to_a_node_whose_iri_has_an_apostrophe():
    new = '<http://example.org/hen\'s> a owl:Class ; rdfs:label "coop" .'
    output = render_report(Report(review(":Cat a owl:Class .", f":Cat a owl:Class . {new}")), "kgcl")
    assert output == ("create node <http://example.org/hen's> 'coop'\n", ())
