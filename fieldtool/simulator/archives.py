"""The simulated flow computer's two-hour, shift and daily archives, each a ring of records."""

import calendar
import random
import struct
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

from fieldtool.simulator.plant import Plant
from fieldtool.simulator.registers import ILLEGAL_VALUE, ModbusDevice, Refused, Register

STEP = timedelta(hours=2)
REGISTERS = 106  # In a record.
ROLLOVER = 10**7  # Of every counter, in m³ or t.
SALTS_PCT, SOLIDS_PCT, WATER_DENSITY = 0.005, 0.012, 1030.0  # What a faultless laboratory would find.
LINE_SHARES = (0.6, 0.4)


class Ring(NamedTuple):
    steps: int  # In a period.
    capacity: int
    pointer: int
    address: int  # Of its records, end to end.
    by_number: int  # The address at which a read's quantity picks a record.


RINGS = (Ring(1, 48, 1100, 10_000, 721), Ring(6, 30, 1101, 30_000, 722), Ring(12, 35, 1102, 40_000, 723))


@dataclass(frozen=True)
class Passage:
    """The truth about two hours."""

    start: datetime
    amounts: Sequence[Sequence[float]]  # Volume, volume at 15 °C and mass: of the system, then of each line.
    totals: Sequence[Sequence[float]]
    temperature: float
    pressure: float
    density: float
    water_volume_pct: float
    water_t: float

    @property
    def gross_t(self) -> float:
        return self.amounts[0][2]

    @property
    def net_t(self) -> float:
        return self.gross_t * (1 - (SALTS_PCT + SOLIDS_PCT) / 100) - self.water_t


class Archives:
    """By default it has been running for a week, in which its mass counter has rolled over."""

    def __init__(self, plant: Plant, speed: float) -> None:
        now = datetime.now().astimezone().replace(tzinfo=None)
        self._plant, self.speed, self._began = plant, speed, time.monotonic()
        self.since = now.replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(days=7)
        self.elapsed = now - self.since  # When the program began.
        self._chance = random.Random(plant.design.seed)
        self._passages: list[Passage] = []

    def mount(self, device: ModbusDevice) -> None:
        device.raw_readers.append(self._read)
        device.registers |= {ring.pointer: Register("H", partial(self._newest_slot, ring)) for ring in RINGS}

    def passages(self) -> list[Passage]:
        elapsed = self.elapsed + timedelta(seconds=(time.monotonic() - self._began) * self.speed)
        while len(self._passages) < elapsed // STEP:
            self._passages.append(self._next_passage())
        return self._passages

    def _next_passage(self) -> Passage:
        plant, gauss = self._plant, self._chance.gauss
        temperature, pressure, water = gauss(21.5, 0.6), gauss(1.75, 0.03), gauss(0.3, 0.02)
        density, mass = plant.density(temperature, pressure), gauss(500, 20)
        lines = [
            [round(mass * share * each, 3) for each in (1000 / density, 1000 / plant.density(15, 0), 1)]
            for share in LINE_SHARES
        ]
        amounts = [[round(sum(each), 3) for each in zip(*lines, strict=True)], *lines]
        opening = [(4e6, 4e6, ROLLOVER - 20_000), (2.4e6, 2.4e6, 6e6), (1.6e6, 1.6e6, 4e6 - 20_000)]
        totals = [
            [round((total + amount) % ROLLOVER, 3) for total, amount in zip(*pair, strict=True)]
            for pair in zip(self._passages[-1].totals if self._passages else opening, amounts, strict=True)
        ]
        water_density = WATER_DENSITY * (1 - 2.9e-4 * (temperature - 20) + 4.6e-4 * pressure)
        water_t = amounts[0][0] * water / 100 * water_density / 1000
        start = self.since + len(self._passages) * STEP
        return Passage(start, amounts, totals, temperature, pressure, density, water, water_t)

    def _newest_slot(self, ring: Ring) -> int:
        return max(0, len(self.passages()) // ring.steps - 1) % ring.capacity

    def _read(self, address: int, quantity: int) -> bytes | None:
        for ring in RINGS:
            slot, offset = divmod(address - ring.address, REGISTERS)
            if address == ring.by_number:
                if quantity >= ring.capacity:
                    raise Refused(ILLEGAL_VALUE)
                return self._record(ring, quantity)
            if 0 <= slot < ring.capacity:
                return (self._record(ring, slot) + self._record(ring, slot + 1))[2 * offset :][: 2 * quantity]
        return None

    def _record(self, ring: Ring, slot: int) -> bytes:
        written = range(slot, len(self.passages()) // ring.steps, ring.capacity)
        return (
            _packed(self._passages[written[-1] * ring.steps :][: ring.steps])
            if written
            else bytes(2 * REGISTERS)
        )


def _packed(passages: Sequence[Passage]) -> bytes:
    """Means are weighted by volume."""
    volume = sum(each.amounts[0][0] for each in passages)
    temperature, pressure, density, water = (
        sum(getattr(each, name) * each.amounts[0][0] for each in passages) / volume
        for name in ("temperature", "pressure", "density", "water_volume_pct")
    )
    edges = (passages[0].start, passages[-1].start + STEP)
    data = struct.pack(">2I", *(calendar.timegm(edge.timetuple()) for edge in edges))
    data += struct.pack(">6f", density, temperature, pressure, 1.2, water, 12.4)
    for stream, totals in enumerate(passages[-1].totals):
        amounts = (round(sum(each.amounts[stream][place] for each in passages), 3) for place in range(3))
        data += struct.pack(">6d3f", *amounts, *totals, temperature, pressure, density)
    return data
