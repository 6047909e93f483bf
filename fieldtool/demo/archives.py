"""A week of the simulator's archives, for the demo's list of reports."""

from collections.abc import Mapping
from typing import Any

from fieldtool.custody.collecting import collect, reading
from fieldtool.fields import from_file
from fieldtool.guide import Guide
from storage import Store
from storage.archives import Archives, Filter
from storage.instruments import instruments_of
from storage.passports import open_period
from storage.systems import MeteringSystem


def stock_archives(store: Store, system: Mapping[str, Any], author: str) -> None:
    """`system` has the link to a simulator that the caller has started."""
    archives, instruments = Archives(store.database), instruments_of(store, author)
    described = from_file(MeteringSystem, system)
    archives.keep_system(described)
    with reading(instruments, described) as reader:
        reader.confirm(reader.sample())
    collect(archives, instruments)


def start_sample(store: Store, procedure_id: str, author: str) -> Guide:
    """The passport of the last whole day, where archives were stocked."""
    days = Archives(store.database).select(Filter(kind="daily"), 1)
    return (
        open_period(store, days[0], author, passport=True)
        if days
        else store.verifications.start(procedure_id, author)
    )
