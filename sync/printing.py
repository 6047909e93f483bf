"""The papers of a signed record."""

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
from sync import keys, messages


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


def papers(envelope: bytes) -> dict[str, bytes]:
    record = messages.read_record(envelope)
    return {name: rendered(name, each, record, envelope) for name, each in documents(record).items()}


def write_papers(envelope: bytes, folder: Path, receipt: bytes | None = None) -> list[Path]:
    files = papers(envelope) | {RECORD_NAME: envelope} | ({"receipt.json": receipt} if receipt else {})
    for name, content in files.items():
        write_whole(folder / name, content)
    return [folder / name for name in files]


def print_record(store: Store, name: str, folder: Path | None = None) -> list[Path]:
    """Write a stored verification's papers, by default under the data folder."""
    listed = store.verifications.find(name)
    envelope = store.records.envelope(listed.id)
    folder = folder or store.folder / "protocols" / str(listed.protocol)
    return write_papers(envelope, folder, store.records.receipt(listed.id))
