import sqlite3

import pytest

from fieldtool.errors import FieldtoolError
from storage import Store
from tests.support.sample import fill_point, signed, started


def test_the_database_is_durable(empty_store):
    assert empty_store.database.rows("PRAGMA journal_mode") == [{"journal_mode": "wal"}]
    assert empty_store.database.rows("PRAGMA synchronous") == [{"synchronous": 2}]  # FULL


@pytest.mark.parametrize("table", ["journal", "records", "factors"])
def test_what_is_recorded_cannot_be_deleted(store, table):
    signed(store)
    with (
        sqlite3.connect(store.database.path) as db,
        pytest.raises(sqlite3.IntegrityError, match="append-only"),
    ):
        db.execute(f"DELETE FROM {table}")


def test_reopening_gives_the_same_state(empty_store, home):
    guide = started(empty_store)
    fill_point(guide.series(guide.current()), 1)
    with Store(home) as again:
        reopened = again.verifications.reopen("1", "Sample")
        assert (reopened.current().id, len(reopened.draft["runs"])) == ("series", 5)
        assert reopened.draft == guide.draft


def test_two_copies_cannot_both_write_one_journal(empty_store):
    guide = started(empty_store)
    other = empty_store.verifications.reopen("1", "Sample")
    fill_point(guide.series(guide.current()), 1, offsets=[0])
    with pytest.raises(FieldtoolError, match="Another copy"):
        fill_point(other.series(other.current()), 1, offsets=[1])


def test_a_signed_verification_is_closed_and_its_factors_can_be_queried(store):
    record = signed(store)
    guide = store.verifications.reopen(record.number, "Sample")
    with pytest.raises(FieldtoolError, match="closed"):
        guide.note("confirmed", step="conditions", item="no_gas")
    factors = store.database.rows("SELECT round(flow) AS flow, round(factor) AS factor FROM factors")
    assert factors == [{"flow": flow, "factor": 6150} for flow in (180, 300, 420)]
