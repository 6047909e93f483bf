"""The signed record inside a PDF."""

import io
import logging

from fieldtool.errors import InputError
from fieldtool.language import _

RECORD_NAME = "record.json"


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def embedded_record(content: bytes) -> bytes:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        found = pypdf.PdfReader(io.BytesIO(content)).attachments.get(RECORD_NAME, [])
    except Exception as error:  # pypdf raises all sorts on a damaged file.
        raise InputError(_("The PDF is damaged: {cause}", cause=error)) from error
    if len(found) != 1:
        raise InputError(_("The PDF holds no signed record; it may be a calculation, a scan or a reprint"))
    return found[0]
