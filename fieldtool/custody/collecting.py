"""Brings the stored archives up to date from the flow computers, or from a table."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

from fieldtool.devices.archives.reader import ArchiveReader
from fieldtool.devices.errors import LinkError
from fieldtool.devices.instruments import Instruments
from fieldtool.errors import InputError
from fieldtool.importing.archives import read_archive
from fieldtool.importing.text import Source, blaming, content_of
from fieldtool.procedures.archive.period import PeriodKind
from storage.archives import Archives, Intake
from storage.systems import MeteringSystem


@contextmanager
def reading(instruments: Instruments, system: MeteringSystem) -> Iterator[ArchiveReader]:
    """The port is free again afterwards, so that a verification can have it between collections."""
    with closing(instruments.open(system.link_settings())) as instrument:
        yield ArchiveReader(instrument)


def collect(
    archives: Archives,
    instruments: Instruments,
    name: str | None = None,
    cancel: threading.Event | None = None,
) -> list[Intake]:
    """From one system or all. One that cannot be reached does not hold up the others."""
    systems = list(archives.systems().values()) if name is None else []
    intakes = []
    for system in systems or [archives.system(name)]:
        if system.link == "keyboard":
            continue
        intakes.append(intake := Intake(system.name))
        try:
            with reading(instruments, system) as reader:
                for kind in reader.rings:
                    _catch_up(archives, reader, kind, intake, cancel or threading.Event())
        except (LinkError, InputError) as error:
            intake.problems.append(str(error))
    return intakes


def _catch_up(
    archives: Archives, reader: ArchiveReader, kind: PeriodKind, intake: Intake, cancel: threading.Event
) -> None:
    """Back to the mark. It moves only afterwards, so a reading that breaks off is made again in full."""
    mark, newest = archives.mark(intake.system, kind), None
    for found in reader.newest_first(kind):
        if cancel.is_set():
            return
        if isinstance(found, InputError):
            intake.problems.append(str(found))
            continue
        newest = newest or found.end
        if found.end == mark:
            break
        archives.add([found], intake)
    if newest and newest != mark:
        archives.set_mark(intake.system, kind, newest)


def import_table(archives: Archives, name: str | None, source: Source) -> Intake:
    """A table with any bad row stores nothing."""
    intake = Intake(archives.system(name).name)
    with blaming(source):
        periods = read_archive(content_of(source))
    archives.add(periods, intake)
    return intake
