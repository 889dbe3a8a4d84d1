import pytest

from ontotrail.core import ReadError
from ontotrail.core.edit.script import read_script


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("(vii) Step(“a”, Class,\n “subClassOf(“Person”)”)", ("a", "Class", "subClassOf(“Person”)")),
        ('1. Step("a", "f("b", "c")", , unchanged) # why', ("a", 'f("b", "c")', "", "unchanged")),
        (
            r'Step("label \"x, y\"@en", p some (A or B), <http://e.org/a,b>);',
            ('label "x, y"@en', "p some (A or B)", "<http://e.org/a,b>"),
        ),
    ],
)
def test_arguments(text, arguments):
    assert [step.arguments for step in read_script(f"Begin Transaction\n{text}\nCommit\n", "")] == [arguments]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Begin Transaction\nAddClass(a, b)\n", "line 3.*no Commit"),
        ('\nAddClass(a, "b)', "line 2, column 13.*never closed"),
        ("AddClass(a, b", "never closed"),
        ("AddClass(a, b)\nCommit\nAddClass(a, c)", "line 3.*follows Commit"),
        ("AddClass", "expected the arguments"),
        ("# nothing", "no step"),
    ],
)
def test_a_malformed_script_says_where(text, message):
    with pytest.raises(ReadError, match=message):
        read_script(text, "s.txt")
