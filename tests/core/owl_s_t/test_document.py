from ontotrail.core.temporal.documents import formats
from support import statements
from support.history_documents import history_xml


def test_section_6_of_owl_s_t(tmp_path):
    body = """<Grounding rdf:ID="g">
        <process Time:FROM="1999-01-01" Time:TO="Now" rdf:resource="#finder"/>
        <wsdl Time:FROM="1999-01-01" Time:TO="2004-12-31">v1.0</wsdl><wsdl Time:FROM="2005-01-01" Time:TO="Now">v2.0</wsdl>
        <isSpannedBy><versioningprofile rdf:ID="profile"><hasVersion><version rdf:ID="first">
            <lifeSpan><interval rdf:ID="i"><init>1999-01-01</init><end>Now</end></interval></lifeSpan>
        </version></hasVersion></versioningprofile></isSpannedBy></Grounding>"""
    chronicle = formats.read_chronicle(history_xml(tmp_path, body))
    assert [(entry.label, str(entry.valid_from.date())) for entry in chronicle.entries] == [
        ("first", "1999-01-01"),
        (None, "2005-01-01"),
    ]
    for position, wsdl in enumerate(["v1.0", "v2.0"]):
        assert chronicle.statements_at(position) == statements(f":g a :Grounding ; :process :finder ; :wsdl '{wsdl}' .")
