"""From a good record to the upload, and from the registry's number to the final paper."""

import base64
import io
import zipfile
from datetime import date
from xml.etree import ElementTree

import pypdf
import pytest

from fieldtool.errors import InputError
from fieldtool.fields import from_form
from sync.headquarters.arshin import numbers, upload
from sync.headquarters.arshin.settings import Settings
from tests.support.commands import OUTSIDE
from tests.support.in_process import fieldtool
from tests.support.laptop import sample_job

SCHEMA = OUTSIDE / "arshin-import-2022-12-21.xsd"
IN = {"": "urn://fgis-arshin.gost.ru/module-verifications/import/2020-06-19"}
OWNER = 'ООО "Образец" <&> ]]>'
NUMBER = "С-БС/02-03-2026/100000001"


@pytest.fixture
def delivered(laptop, server):
    """A fit result and an unfit one."""
    fit = laptop.sign(sample_job(meter={"owner": OWNER}), verified_on=date(2026, 3, 2))
    job = sample_job("mi-1974-unfit", prover={"registry_number": "3.1.ZZZ.0001.2020"})
    unfit = laptop.sign(job, verified_on=date(2026, 3, 3))
    laptop.sync()
    server.configure(sign_cipher="БС")
    return fit, unfit


def results_in(content):
    return ElementTree.fromstring(content).findall("result", IN)


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages).split())


def test_the_upload_states_each_result_and_is_written_once(delivered, tmp_path):
    run = fieldtool("hq", "arshin", "--out", tmp_path / "out")
    assert (run.returncode, run.stdout.count("no sticker number")) == (0, 1)
    (path,) = (tmp_path / "out").iterdir()
    fit, unfit = results_in(path.read_bytes())
    expected = {
        "miInfo/singleMI/mitypeNumber": "00000-00",
        "miInfo/singleMI/manufactureNum": "0001",
        "signCipher": "БС",
        "miOwner": OWNER,
        "vrfDate": "2026-03-02",
        "validDate": "2027-03-01",
        "type": "2",
        "applicable/stickerNum": None,
        "means/mieta/number": "00000.00.1Р.00000001",
        "means/mis/mi/typeNum": "00001-00",
        "conditions/pressure": "100,2 кПа",
        "conditions/hymidity": "55 %",
    }
    assert {name: fit.findtext(name, namespaces=IN) for name in expected} == expected
    assert (unfit.find("validDate", IN), unfit.find("means/uve/number", IN).text) == (
        None,
        "3.1.ZZZ.0001.2020",
    )
    assert (
        "погрешность" in unfit.find("inapplicable/reasons", IN).text.lower()
        or "δ" in unfit.find("inapplicable/reasons", IN).text
    )
    assert "Nothing is waiting" in fieldtool("hq", "arshin", "--out", tmp_path / "out").stdout


@pytest.mark.skipif(not SCHEMA.exists(), reason="the registry's schema is not at hand")
def test_the_upload_validates_against_the_registrys_schema(delivered, server):
    import xmlschema

    administrator, digests = server.visitor(), [server.row(each).digest for each in delivered]
    schema = xmlschema.XMLSchema(SCHEMA)
    (error,) = schema.iter_errors(administrator.submit("/arshin/export", record=digests).text)
    assert "stickerNum" in error.reason  # Which is what the warning is about.
    administrator.submit(f"/records/{digests[0]}/details", sticker="01234567890", occasion="initial")
    exported = administrator.submit("/arshin/export", record=digests, protocols="true")
    schema.validate(exported.text)
    pdf = base64.b64decode(results_in(exported.content)[0].find("protocol/content", IN).text)
    assert delivered[0].number in text_of(pdf)


def test_each_bad_record_is_named_with_what_it_lacks_and_the_rest_go(delivered, laptop, server, tmp_path):
    lacking = {"meter": {"approval_number": None, "serial": "9" * 129}, "ambient": {"humidity_pct": None}}
    bad = laptop.sign(sample_job(**lacking, computer={"approval_number": None}))
    latin = laptop.sign(sample_job(prover={"registry_number": "00000.00.1P.00000001"}))
    simulated, held = laptop.sign(simulated=True), laptop.sign(verdict="unfit")
    laptop.sync()
    names = [each.number for each in (delivered[0], bad, latin, simulated, held)]
    run = fieldtool("hq", "arshin", *names, "--out", tmp_path / "out")
    assert run.returncode == 1
    assert [line.removeprefix("  Left out: ") for line in run.stdout.splitlines() if "Left out" in line] == [
        "Type-approval number: missing",
        "Serial number: over 128 characters",
        "Имитатор (образец) № 0003 has neither a standard's number nor a type-approval number",
        "Relative humidity: missing",
        "“00000.00.1P.00000001” has Latin letters where Cyrillic ones belong; "
        "did you mean 00000.00.1Р.00000001?",
        "it is simulated",
        "its state is “held for review”",
    ]
    assert len(results_in(next((tmp_path / "out").iterdir()).read_bytes())) == 1
    administrator = server.visitor()
    assert "it is simulated" in administrator.submit("/arshin/export", record=simulated.number).text
    administrator.submit(f"/records/{latin.number}/details", standards="00000.00.1Р.00000001")
    assert len(results_in(administrator.submit("/arshin/export", record=latin.number).content)) == 1


def test_an_upload_is_split_at_the_size_limit(delivered, server, monkeypatch):
    administrator, names = server.visitor(), [each.number for each in delivered]
    monkeypatch.setattr(
        upload, "LARGEST_FILE", len(administrator.submit("/arshin/export", record=names).content) - 1
    )
    archive = zipfile.ZipFile(io.BytesIO(administrator.submit("/arshin/export", record=names).content))
    assert [len(results_in(archive.read(name))) for name in archive.namelist()] == [1, 1]


def test_the_cipher_must_be_cyrillic():
    with pytest.raises(InputError, match="did you mean ВС"):
        from_form(Settings, {"sign_cipher": "BC"})
    with pytest.raises(InputError, match="one to three"):
        from_form(Settings, {"sign_cipher": "АБВГ"})


def test_the_deadline_counts_working_days():
    # By the calendar: eight weeks from Tuesday 1 September 2026 hold no holiday.
    assert Settings().deadline(date(2026, 9, 1)) == date(2026, 10, 27)
    # From Wednesday 30 December 2026: the 31st, then 1 to 8 January are holidays, and the 9th is a Saturday.
    assert Settings(working_days=2).deadline(date(2026, 12, 30)) == date(2027, 1, 11)
    assert Settings(working_days=2, days_off="31.12.2026").deadline(date(2026, 12, 30)) == date(2027, 1, 12)
    assert Settings(working_days=2, days_at_work="9.1.2027").deadline(date(2026, 12, 30)) == date(2027, 1, 9)


def test_the_registrys_numbers_make_the_papers_final(delivered, server, tmp_path):
    fit, unfit = delivered
    # 2 March plus eight weeks; 8 March is a Sunday, and its transfer is not set.
    assert "Submit by 27.04.2026, days overdue" in fieldtool("hq", "arshin", "--check").stdout
    assert "ПРОЕКТ" in text_of(server.visitor().http.get(f"/records/{fit.number}/certificate.pdf").content)
    (tmp_path / "numbers.csv").write_text(f"{fit.number};{NUMBER}\n{unfit.number};100000002\n", "cp1251")
    assert fieldtool("hq", "numbers", tmp_path / "numbers.csv", "--out", tmp_path).returncode == 0
    certificate = text_of((tmp_path / f"{fit.number}-certificate.pdf").read_bytes())
    assert (NUMBER in certificate, "01.03.2027" in certificate, "ПРОЕКТ" in certificate.upper()) == (
        True,
        True,
        False,
    )
    assert "100000002" in text_of((tmp_path / f"{unfit.number}-notice.pdf").read_bytes())
    assert server.rows(upload.pending()) == []
    assert "already in the registry" in fieldtool("hq", "arshin", fit.number, "--out", tmp_path).stdout


def test_a_table_with_one_bad_number_enters_none(delivered, server):
    fit, unfit = (each.number for each in delivered)
    for second, cause in (
        (NUMBER, "already belongs"),
        ("C-БС/1", "Latin letters"),
        ("=1+1", "is not allowed"),
    ):
        with pytest.raises(InputError, match=cause):
            numbers.enter(server.office.database, "test", [(fit, NUMBER), (unfit, second)])
    assert [row.registry_number for row in server.rows()] == [None, None]


def test_a_table_of_numbers_is_read_as_people_make_it():
    protocol = "2026-ABC123-0001"
    for table in (
        f"{protocol},{NUMBER}",
        f"Выгрузка\r\n\r\n{NUMBER}\t2026-аbс123–0001\r\n",
        f"Дата;Протокол;Номер записи в Аршин\n"
        f"02.03.2026;Протокол поверки № {protocol}. Объём;{NUMBER}\n;2026-ABC123-0002;",
    ):
        assert numbers.read_table(table.encode("utf-16")) == [(protocol, NUMBER)], table
    with pytest.raises(InputError, match="row 1: head the column"):
        numbers.read_table(f"{protocol};1;2".encode())
    with pytest.raises(InputError, match=r"row 2: .* has no protocol"):
        numbers.read_table(f"{protocol};100000001\n2026-ABC12-0002;100000002".encode())
