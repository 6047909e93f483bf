from string import Formatter

from tests.support.catalogue import BORROWED, source_messages, translations


def placeholders(text):
    return {name for _text, name, _format, _conversion in Formatter().parse(text) if name}


def test_the_catalogues_hold_each_message_once_and_no_other():
    found, used = translations(), source_messages()
    ours = {message for message, places in found.items() if places[0][0] != BORROWED}
    assert sorted(used.keys() - found.keys()) == []
    assert sorted(ours - used.keys()) == []
    assert {message: places for message, places in found.items() if len(places) > 1} == {}


def test_each_translation_is_filled_in_and_keeps_its_placeholders():
    for message, places in translations().items():
        text = places[0][1]
        assert text and placeholders(text) == placeholders(message), message
