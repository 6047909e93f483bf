import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from fieldtool.errors import FieldtoolError
from sync.headquarters.office import Office
from sync.headquarters.tables import metadata, records
from tests.support.in_process import fieldtool
from tests.support.server import plain_client


def test_the_migrations_build_the_tables_that_the_code_expects(server):
    with server.office.database.reading() as db:
        assert compare_metadata(MigrationContext.configure(db), metadata) == []


def test_instances_that_start_together_agree_on_one_key(database_url, monkeypatch):
    monkeypatch.setenv("FIELDTOOL_HQ_DATABASE", database_url or "")
    command = [sys.executable, "-m", "fieldtool", "hq", "keys"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _instance in range(2)]
    first, second = (process.communicate(timeout=200)[0] for process in processes)
    assert (first, [process.returncode for process in processes]) == (second, [0, 0])


def test_a_newer_releases_database_is_left_alone(server):
    with server.office.database.writing() as db:
        db.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(FieldtoolError, match="newer release"):
        Office(server.office.folder, server.database_url)


def test_a_failing_database_gives_no_receipt_and_the_laptop_keeps_its_record(laptop, server):
    record = laptop.sign()
    with server.office.database.writing() as db:
        db.exec_driver_sql("ALTER TABLE feed RENAME TO away")  # The last table that intake writes.
    assert "HTTP 503" in laptop.sync().offline
    assert (laptop.state(record), server.rows(records.select())) == ("waiting", [])


def test_health_and_openapi_are_served(server):
    with plain_client(server.url) as client:
        assert client.get("/healthz").json() == {"status": "ok"}
        described = client.get("/openapi.json").json()
    assert set(described["paths"]) == {"/healthz", "/api/v1/enrolments", "/api/v1/records", "/api/v1/sync"}
    assert "records" in described["components"]["schemas"]["Parcel"]["properties"]


def test_a_wrong_database_url_gets_one_line_without_its_password(tmp_path):
    for url in ("mysql://user:hidden@/name", f"postgresql://user:hidden@/name?host={tmp_path}"):
        failed = fieldtool("hq", "keys", "--database", url)
        assert (failed.returncode, failed.stderr.count("\n"), "hidden" in failed.stderr) == (2, 1, False)
