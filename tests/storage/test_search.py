import pytest

from storage.corrections import start_correction
from sync.signing import sign
from tests.support.sample import PASSPHRASE, signed, started


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("тпр 77", [2]), ("№ 0001", [1]), ("тпр-150", [2, 1]), ("", [2, 1]), ('"a" OR (*', []), ("NOT", [])],
)
def test_words_find_verifications_and_stay_words(empty_store, text, numbers):
    started(empty_store, until="prover")
    started(empty_store, until="prover", meter={"serial": "7701"})
    assert [each.number for each in empty_store.verifications.search(text)] == numbers


def test_a_protocol_is_found_by_its_number_and_date(store):
    record = signed(store)
    started(store, until="prover")
    assert [
        each.id for each in store.verifications.search(f"{record.number} {record.verified_on:%d.%m.%Y}")
    ] == [record.id]


def test_a_corrected_result_is_listed_as_superseded(store):
    first = signed(store)
    sign(store, start_correction(store, first.id, "Sample", "a wrong owner"), PASSPHRASE)
    assert [each.superseded for each in store.verifications.latest()] == [False, True]
