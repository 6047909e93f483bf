"""The exchange by USB stick: a parcel in one file, and headquarters' reply in another beside it."""

from pathlib import Path
from typing import Any, NamedTuple

from fieldtool.errors import FieldtoolError, InputError
from fieldtool.fields import from_file
from fieldtool.folders import write_whole
from fieldtool.importing.text import blaming
from fieldtool.language import _
from storage import Store
from sync import exchange, keys, pairing
from sync.envelope import BadSignature, Packed
from sync.exchange import SyncReport
from sync.identity import require_identity
from sync.messages import Enrolment
from sync.parcels import LARGEST_BUNDLE, Parcel, Reply, compressed, decompressed, parsed

OUTGOING, INCOMING = ".to-hq.bundle", ".from-hq.bundle"
PENDING = "enrolment"  # The setting that holds a request until its answer comes back.


class Exported(NamedTuple):
    path: Path
    records: int

    def __str__(self) -> str:
        return _("Take {path} to headquarters. Records in it: {records}.", **self._asdict())


def file_name(key_id: str, ending: str) -> str:
    """Several laptops can share one stick."""
    return "".join(filter(str.isalnum, key_id))[:8].upper() + ending


def ask_to_enrol(store: Store, code: str, passphrase: str) -> None:
    """The request goes with every bundle until it is answered."""
    store.settings.put(PENDING, pairing.enrolment(store, code, passphrase).model_dump())


def export_bundle(store: Store, folder: Path) -> Exported:
    """The records stay in the outbox until their receipts come back."""
    if not (enrolment := _pending(store)):
        pairing.require_headquarters(store)
    _require_folder(folder)
    records = list(exchange.packed_records(store, store.records.waiting(), SyncReport()).values())
    parcel = exchange.parcel(
        store,
        records=records,
        credentials=exchange.credentials(store, enrolment),
        query=exchange.query(store, records),
    )
    path = folder / file_name(parcel.key_id, OUTGOING)
    write_whole(path, compressed(parcel))
    return Exported(path, len(records))


def replies_in(store: Store, folder: Path) -> list[Path]:
    _require_folder(folder)
    names = (file_name(keys.key_id(public), INCOMING) for public in require_identity(store).public_keys())
    return [folder / name for name in names if (folder / name).exists()]


def import_bundle(store: Store, path: Path) -> SyncReport:
    """`path` is a reply, or the folder that holds it. Taking one in twice does no harm."""
    paths = replies_in(store, path) if path.is_dir() else [path]
    if not paths:
        raise InputError(_("{folder} holds no reply for this laptop", folder=path))
    report = SyncReport()
    for each in paths:
        with blaming(each):
            exchange.take_reply(store, _trusted_reply(store, each.read_bytes()), report)
    report.waiting = len(store.records.waiting())
    return report


def read_parcel(content: bytes) -> Parcel:
    fields = _fields(content)
    if "sig" in fields:
        raise InputError(_("this bundle is headquarters' reply, meant for the laptop"))
    return from_file(Parcel, fields)


def _trusted_reply(store: Store, content: bytes) -> Reply:
    fields = _fields(content)
    if "nonce" in fields:
        raise InputError(_("this bundle is a laptop's own, meant for headquarters"))
    try:
        reply = Reply.opened(from_file(Packed, fields))
    except BadSignature as error:
        raise InputError(str(error)) from None
    if reply.key_id not in map(keys.key_id, require_identity(store).public_keys()):
        raise InputError(_("this reply is meant for another laptop"))
    if reply.admission and (enrolment := _pending(store)):
        with store.database.writing():
            pairing.pin(store, reply, Enrolment.opened(enrolment).code, None)
            store.settings.put(PENDING, None)
    if reply.public_key != pairing.require_headquarters(store).public_key:
        raise InputError(_("the answer is not signed by headquarters"))
    return reply


def _fields(content: bytes) -> dict[str, Any]:
    return parsed(decompressed(content, LARGEST_BUNDLE))


def _pending(store: Store) -> Packed | None:
    stored = store.settings.get(PENDING)
    return Packed.model_validate(stored) if stored else None


def _require_folder(folder: Path) -> None:
    """Making it would hide a stick that is not mounted."""
    if not folder.is_dir():
        raise FieldtoolError(_("There is no folder {folder}; is the stick plugged in?", folder=folder))
