import argparse

from ontotrail.core.cli.main import build_parser


def commands_of(parser):
    (commands,) = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    return set(commands.choices)


def test_each_command_is_found_without_loading_the_others():
    everything = commands_of(build_parser())
    for name in everything:
        loaded = commands_of(build_parser(name))
        assert name in loaded
        assert loaded < everything, f"{name} is missing from the table in cli/main.py"


def test_an_unknown_command_is_told_all_that_there_are():
    assert commands_of(build_parser("comit")) == commands_of(build_parser())
