"""The PDF files of a signed record."""

from pathlib import Path

from fieldtool.folders import write_whole
from fieldtool.procedures.certificate import certificate_or_notice
from fieldtool.procedures.papers import signed_protocol
from fieldtool.reports.attachment import RECORD_NAME
from fieldtool.reports.pdf import render_pdf
from storage import Store
from sync import keys, messages
from sync.envelope import Envelope


def papers(envelope: bytes) -> dict[str, bytes]:
    """By file name. Each has the record embedded, exactly as it was signed."""
    record = messages.open_record(Envelope.parse(envelope, messages.RECORD))
    documents = {
        "protocol.pdf": signed_protocol(record, keys.fingerprint(record.public_key)),
        "certificate.pdf" if record.verdict == "fit" else "notice.pdf": certificate_or_notice(record),
    }
    attachments = {RECORD_NAME: envelope}
    return {name: render_pdf(document, attachments, record.signed_at) for name, document in documents.items()}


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
