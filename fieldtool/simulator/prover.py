"""The simulated flow computer's proving sequence."""

import time

from fieldtool.simulator.faults import Faults
from fieldtool.simulator.plant import Plant, Stroke

BY_OPERATOR, NO_DETECTOR = 1, 2
REACTION_S = 2.0  # From a request until the last run's flags clear, as on an OMNI.


class Sequencer:
    def __init__(self, plant: Plant, speed: float, faults: Faults) -> None:
        self._plant, self.speed, self._faults = plant, speed, faults
        self.running = self.complete = self.aborted = False
        self.launches = self.finished = self.abort_cause = 0
        self.results: dict[int, Stroke] = {}  # Of each complete run, by the count of finished ones.
        self.last_number = 0
        self._starts_at: float | None = None
        self._ends_at = 0.0
        self._under_way: Stroke | None = None

    def launch(self) -> None:
        if self.running or self._starts_at:
            return
        self.launches += 1
        upset = self._plant.design.upsets.get(self.launches)
        stroke = self._plant.stroke(upset)
        self._under_way = None if upset == "abort" or self._faults.take(["abort"]) else stroke
        self._starts_at = time.monotonic() + REACTION_S / self.speed
        self._ends_at = self._starts_at + max(stroke.seconds) * self._plant.design.passes / self.speed

    def abort(self) -> None:
        if self.running or self._starts_at:
            self._end(BY_OPERATOR)

    def advance(self) -> None:
        now = time.monotonic()
        if self._starts_at and now >= self._starts_at:
            self._starts_at, self.running, self.complete, self.aborted = None, True, False, False
        if self.running and now >= self._ends_at:
            self._end(0 if self._under_way else NO_DETECTOR)

    def _end(self, abort_cause: int) -> None:
        self._starts_at, self.running, self.abort_cause = None, False, abort_cause
        self.complete, self.aborted = not abort_cause, bool(abort_cause)
        self.finished = (self.finished + 1) % 65536
        if self.complete and self._under_way:
            self.last_number = self.finished
            self.results[self.finished] = self._under_way
