"""Reads a flow computer's archives. It writes nothing to the instrument."""

import hashlib
from collections.abc import Iterator

from fieldtool.devices.archives.layout import MOST_REGISTERS, Ring, key_of
from fieldtool.devices.archives.records import RecordReader
from fieldtool.devices.errors import LinkError, Unusable
from fieldtool.devices.instrument import Instrument
from fieldtool.devices.links.dialects import order_of
from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.procedures.archive.period import KINDS, Period, PeriodKind

CONFIRMED_AS = "archives"


class ArchiveReader:
    def __init__(self, instrument: Instrument) -> None:
        profile, archives = instrument.profile, instrument.profile.archives
        if not (archives and instrument.settings.is_modbus):
            raise Unusable(_("The profile describes no archives; add them to it, or import a table"))
        self._instrument, self._archives = instrument, archives
        self._order = order_of(profile, instrument.settings)
        self.rings = archives.rings()
        self._pointers = {kind: f"archives.{key_of(kind)}" for kind in self.rings}
        for name in self._pointers.values():
            if not instrument.is_mapped(name):
                raise Unusable(
                    _("The profile does not map {name}, the number of the newest record", name=name)
                )

    # A wrong layout gives believable figures in the wrong places, so someone must compare one record first.

    def sample(self) -> Period:
        """The newest record, confirmed or not: for the verifier's eyes only."""
        for kind in self.rings:
            for found in self._walk(kind):
                if isinstance(found, InputError):
                    raise found
                return found
        raise LinkError(_("The archives are empty, so their layout cannot be checked yet"))

    def confirm(self, seen: Period) -> None:
        self._instrument.recognition.confirm({CONFIRMED_AS: self._meaning()}, seen.model_dump_json())

    def newest_first(self, kind: PeriodKind) -> Iterator[Period | InputError]:
        if self._instrument.recognition.confirmed.get(CONFIRMED_AS) != self._meaning():
            raise Unusable(_("The archives' layout is not confirmed: do so under Reports, Systems"))
        return self._walk(kind)

    def _walk(self, kind: PeriodKind) -> Iterator[Period | InputError]:
        """Once round the ring. A record that makes no sense is given as its error, and the walk goes on."""
        ring, first, pointer = self.rings[kind], self._archives.first_record, self._pointers[kind]
        record = ring.record or self._archives.record
        newest = float(self._instrument.peek([pointer])[pointer]) - first
        if not (newest.is_integer() and -first <= newest < ring.records):
            raise LinkError(_("{name} is not a record's number: check the profile", name=pointer))
        reader = RecordReader(record, self._order, kind, ring.hours, self._instrument.source)
        for back in range(ring.records):
            slot = (int(newest) - (self._archives.pointer == "next") - back) % ring.records
            try:
                if (period := reader.period(self._read(ring, slot, record.registers))) is None:
                    return
                yield period
            except InputError as error:
                yield InputError(
                    _(
                        "{kind} archive, record {number}: {cause}",
                        kind=_(KINDS[kind]),
                        number=slot + first,
                        cause=error,
                    )
                )

    def _read(self, ring: Ring, slot: int, registers: int) -> bytes:
        if self._archives.access == "record-number":
            return self._instrument.read_bytes(
                ring.address, slot + self._archives.first_record, 2 * registers
            )
        start = ring.address + slot * registers

        def piece(offset: int) -> bytes:
            count = min(MOST_REGISTERS, registers - offset)
            return self._instrument.read_bytes(start + offset, count, 2 * count)

        pieces = {offset: piece(offset) for offset in range(0, registers, MOST_REGISTERS)}
        # The oldest record may be overwritten between two requests, and would then be half of each.
        if any(piece(offset) != pieces[offset] for offset in list(pieces)[:-1]):
            raise LinkError(_("A record changed while it was being read; collect again"))
        return b"".join(pieces.values())

    def _meaning(self) -> str:
        pointers = [self._instrument.connection.meaning(name) for name in self._pointers.values()]
        layout = [self._archives.model_dump_json(exclude_defaults=True), self._order, *pointers]
        return hashlib.sha256(" ".join(layout).encode()).hexdigest()
