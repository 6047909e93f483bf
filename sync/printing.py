"""The papers of a signed record."""

from dataclasses import replace
from pathlib import Path

from fieldtool import procedures
from fieldtool.folders import write_whole
from fieldtool.procedures.papers.certificate import Registration, certificate_or_notice
from fieldtool.procedures.papers.document import Document
from fieldtool.procedures.papers.protocol import signed_papers
from fieldtool.procedures.record import Record
from fieldtool.reports.attachment import RECORD_NAME
from fieldtool.reports.pdf import render_pdf
from storage import Store
from storage.records import PAPERS_FOLDER
from sync import keys, messages

# For a record that does not count, by its status.
BANNERS = {
    "flagged": "ЗАПИСЬ ЗАДЕРЖАНА ДО ПРОВЕРКИ — НЕ ДЛЯ ПРИМЕНЕНИЯ",
    "rejected": "ЗАПИСЬ ОТКЛОНЕНА — НЕ ДЛЯ ПРИМЕНЕНИЯ",
    "superseded": "ЗАПИСЬ ЗАМЕНЕНА ИСПРАВЛЕННОЙ — НЕ ДЛЯ ПРИМЕНЕНИЯ",
}


def documents(record: Record, registration: Registration | None = None) -> dict[str, Document]:
    """By file name, with its ending. The first is the protocol or report."""
    signed = signed_papers(record, keys.fingerprint(record.public_key))
    found = {f"{stem}.pdf": document for stem, document in signed.items()}
    if procedures.procedure_of(record.job).kind != "verification":
        return found | {f"{stem}.xlsx": document for stem, document in signed.items()}
    name = "certificate.pdf" if record.verdict == "fit" else "notice.pdf"
    return found | {name: certificate_or_notice(record, registration)}


def rendered(name: str, document: Document, record: Record, envelope: bytes) -> bytes:
    """A PDF has the record embedded, exactly as it was signed."""
    if name.endswith(".xlsx"):
        from fieldtool.reports.xlsx import render_xlsx  # openpyxl is slow to import.

        return render_xlsx(document)
    return render_pdf(document, {RECORD_NAME: envelope}, record.signed_at)


def papers(envelope: bytes, banner: str | None = None) -> dict[str, bytes]:
    record = messages.read_record(envelope)
    found = documents(record)
    if banner and not record.simulated:  # That banner is the graver one.
        found = {name: replace(each, banner=banner) for name, each in found.items()}
    return {name: rendered(name, each, record, envelope) for name, each in found.items()}


def print_record(store: Store, name: str, folder: Path | None = None) -> list[Path]:
    """Write a stored verification's papers, by default under the data folder."""
    listed = store.verifications.find(name)
    envelope, receipt = store.records.envelope(listed.id), store.records.receipt(listed.id)
    banner = BANNERS.get("superseded" if listed.superseded else listed.state)
    files = papers(envelope, banner) | {RECORD_NAME: envelope}
    files |= {"receipt.json": receipt} if receipt else {}
    folder = folder or store.folder / PAPERS_FOLDER / str(listed.protocol)
    for file, content in files.items():
        write_whole(folder / file, content)
    return [folder / file for file in files]
