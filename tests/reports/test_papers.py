"""The PDFs, read back as text."""

import io
import logging

import pypdf
import pytest

from fieldtool.integrity import core_checksum
from sync import messages
from sync.printing import documents, papers
from sync.signing import sign
from tests.support.commands import ROOT
from tests.support.sample import PASSPHRASE, fill_point, signed, started


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


@pytest.fixture(autouse=True)
def no_missing_glyphs(caplog):
    """fpdf2 only logs them."""
    yield
    assert [each.message for each in caplog.get_records("call") if each.levelno >= logging.WARNING] == []


def test_a_long_protocol_repeats_its_headings_and_numbers_its_pages(store):
    guide = started(store, meter={"owner": "ООО «[b]Образец_{x}» **<i>"})
    series = guide.series(guide.current())
    for point in (1, 2, 3):
        fill_point(series, point, offsets=[0.1, -0.1] * 10)
    series.exclude(0, "сбой детектора")
    record = sign(store, guide, PASSPHRASE)
    envelope = store.records.envelope(record.id)
    protocol = papers(envelope)["protocol.pdf"]
    pages = pages_of(protocol)
    assert len(pages) >= 3
    for number, page in enumerate(pages, 1):
        assert f"Лист {number} из {len(pages)}" in page
        assert core_checksum() in page
    assert "Продолжение таблицы 2" in pages[1] and "по ПУ" in pages[1]
    text = " ".join(pages)
    assert "ООО «[b]Образец_{x}» **<i>" in text
    assert "сбой детектора" in text
    assert "2,49374" in text  # V0 = 2.493735 to six digits, half up.
    assert "к дальнейшей эксплуатации годен" in text
    assert "ИМИТАТОРА" not in text
    assert pypdf.PdfReader(io.BytesIO(protocol)).attachments["record.json"] == [envelope]


def test_the_certificate_is_a_draft_until_the_registry_numbers_it(store):
    files = papers(store.records.envelope(signed(store).id))
    assert "notice.pdf" not in files
    front = pages_of(files["certificate.pdf"])[0]
    assert "ПРОЕКТ" in front and "СВИДЕТЕЛЬСТВО О ПОВЕРКЕ" in front and "ОБРАЗЕЦ-2" in front


def test_a_failed_inspection_gives_a_notice_with_its_reason(store):
    guide = started(store, until="inspection")
    guide.fail(guide.current(), "undamaged", "трещина корпуса")
    files = papers(store.records.envelope(sign(store, guide, PASSPHRASE).id))
    assert "certificate.pdf" not in files
    notice, protocol = (" ".join(pages_of(files[name])) for name in ("notice.pdf", "protocol.pdf"))
    assert "ИЗВЕЩЕНИЕ О НЕПРИГОДНОСТИ" in notice and "трещина корпуса (6.1)" in notice
    assert "не годен" in protocol and "внешний осмотр (6.1) — не соответствует" in protocol


@pytest.mark.parametrize(("verdict", "lines"), [("fit", 1), ("unfit", 0)])
def test_mi_3151_names_the_certificate_only_under_a_fit_conclusion(verdict, lines):
    # Figure 8.18 of the Petrolsoft manual.
    record = messages.read_record((ROOT / "tests/fixtures/format-1/records/mi-3151.json").read_bytes())
    protocol = documents(record.model_copy(update={"verdict": verdict}))["protocol.pdf"]
    assert str(protocol.blocks).count("Выдано свидетельство о поверке от") == lines
