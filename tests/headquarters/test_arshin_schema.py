"""Every verification procedure's upload, against the registry's own schema."""

import pytest

from fieldtool import procedures
from fieldtool.procedures.record import Failure
from sync import messages
from sync.headquarters.arshin import upload
from sync.headquarters.arshin.settings import Details
from tests.headquarters.test_arshin import IN, SCHEMA, results_in
from tests.test_released_formats import RELEASED

STOPPED = Failure(step="inspection", clause="7.1", reason="трещина <в корпусе> & течь")


@pytest.mark.skipif(not SCHEMA.exists(), reason="the registry's schema is not at hand")
def test_each_procedures_sample_validates_as_fit_and_as_unfit(laptop, server):
    import xmlschema

    verifications = [each for each in map(procedures.find, procedures.IDS) if each.kind == "verification"]
    for procedure in verifications:
        job = messages.read_record((RELEASED / "records" / f"{procedure.id}.json").read_bytes()).job
        for table in job.values():  # Some samples leave out what only the registry asks for.
            if isinstance(table, dict) and "serial" in table:
                table.setdefault("approval_number", "00001-00")
        laptop.sign(job)
        laptop.sign(job, verdict="unfit", failure=STOPPED)
    laptop.sync()
    server.configure(sign_cipher="БС")
    with server.office.database.writing() as db:
        for row in db.execute(upload.pending()).all():
            upload.complete(db, "test", row, Details(sticker="01234567890"))
        checked = upload.check(db, db.execute(upload.pending()).all())
    assert {each.row.procedure: each.problems for each in checked if each.problems} == {}
    (content,) = upload.pack(checked).values()
    xmlschema.XMLSchema(SCHEMA).validate(content.decode())
    stated = [
        (each.findtext("docTitle", namespaces=IN), STOPPED.reason in "".join(each.itertext()))
        for each in results_in(content)
    ]
    assert stated == [(each.document, unfit) for each in verifications for unfit in (False, True)]
