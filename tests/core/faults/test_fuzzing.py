import random
from contextlib import suppress

import pytest

from ontotrail.core import OntotrailError
from support.fuzzing import NAMES, Parsers, mutated


@pytest.mark.parametrize("name", NAMES)
def test_a_parser_takes_its_seeds_and_refuses_damage_with_an_error_of_ours(tmp_path, name):
    with Parsers(tmp_path) as parsers:
        (seeds, parse), chance = getattr(parsers, name)(), random.Random(0)
        taken = 0
        for data in [*seeds, *(mutated(chance, chance.choice(seeds)) for _ in range(30))]:
            with suppress(OntotrailError):
                parse(data)
                taken += 1
    assert taken


def test_a_squashed_document_may_name_a_schema_that_no_file_could_be(tmp_path):
    with Parsers(tmp_path) as parsers:
        (*_, squashed), parse = parsers.temporal_documents()
        assert b'Location="PersonTemporal' in squashed
        parse(squashed.replace(b'Location="PersonTemporal', b'Location="' + b"9" * 5000))
        with pytest.raises(OntotrailError, match="lies outside"):
            parse(squashed.replace(b'Location="PersonTemporal', b'Location="../Missing'))
