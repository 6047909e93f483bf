"""The simulated flow computer: the plant as Modbus registers."""

import struct
import time

from fieldtool.simulator.plant import Plant, Stroke

IDLE, PROVING, COMPLETE, ABORTED = range(4)
LIVE, STATUS, RUN, SECOND_RUN, VALVE = 0, 20, 100, 130, 200
PROVE_COIL, ABORT_COIL = 0, 1
ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE = 1, 2, 3


class Refused(Exception):
    """Carries a Modbus exception code."""


class SimulatedComputer:
    def __init__(self, plant: Plant, speed: float) -> None:
        self._plant, self._speed = plant, speed
        self._state, self._launches, self._finished = IDLE, 0, 0
        self._ends_at = 0.0
        self._under_way: Stroke | None = None
        self._results = {RUN: bytes(56), SECOND_RUN: bytes(18)}

    def answer(self, request: bytes) -> bytes:
        """From a request's function code and data to the reply's."""
        self._advance()
        function = request[0]
        try:
            address, operand = struct.unpack_from(">HH", request, 1)
            if function == 3:
                return bytes([function, 2 * operand & 0xFF]) + self._read(address, operand)
            if function == 5:
                self._command(address, operand == 0xFF00)
            elif function == 16:
                self._turn_valve(address, request[6:])
            else:
                raise Refused(ILLEGAL_FUNCTION)
        except Refused as refusal:
            return bytes([function | 0x80, *refusal.args])
        except struct.error:
            return bytes([function | 0x80, ILLEGAL_VALUE])
        return request[:5]

    def _read(self, address: int, count: int) -> bytes:
        now = self._plant.live()
        blocks = self._results | {
            LIVE: struct.pack(
                ">4f", now.flow, now.meter_temperature, now.meter_pressure, now.prover_temperature
            ),
            STATUS: struct.pack(">2H", self._state, self._finished % 65536),
            VALVE: struct.pack(">f", self._plant.flow),
        }
        for start, data in blocks.items():
            if count and start <= address and address + count <= start + len(data) // 2:
                return data[2 * (address - start) :][: 2 * count]
        raise Refused(ILLEGAL_ADDRESS)

    def _command(self, coil: int, on: bool) -> None:
        if coil not in (PROVE_COIL, ABORT_COIL):
            raise Refused(ILLEGAL_ADDRESS)
        if on and coil == ABORT_COIL and self._state == PROVING:
            self._end(ABORTED)
        if on and coil == PROVE_COIL and self._state != PROVING:
            self._launches += 1
            upset = self._plant.design.upsets.get(self._launches)
            stroke = self._plant.stroke(upset)
            self._state, self._under_way = PROVING, None if upset == "abort" else stroke
            self._ends_at = time.monotonic() + max(stroke.seconds) * self._plant.design.passes / self._speed

    def _turn_valve(self, address: int, data: bytes) -> None:
        if address != VALVE:
            raise Refused(ILLEGAL_ADDRESS)
        (flow,) = struct.unpack(">f", data)
        if not 0 < flow < 1e6:
            raise Refused(ILLEGAL_VALUE)
        self._plant.flow = flow

    def _advance(self) -> None:
        if self._state != PROVING or time.monotonic() < self._ends_at:
            return
        if stroke := self._under_way:
            now = stroke.conditions
            at_meter = (now.meter_temperature, now.meter_pressure)
            self._results[RUN] = struct.pack(
                ">2H2d9f",
                *(1, self._plant.design.passes, stroke.seconds[0], stroke.pulses[0]),
                *(now.prover_temperature, now.prover_pressure, *at_meter),
                *(stroke.density, *at_meter, stroke.viscosity, stroke.rod_temperature),
            )
            if len(stroke.pulses) > 1:
                self._results[SECOND_RUN] = struct.pack(">H2d", 2, stroke.seconds[1], stroke.pulses[1])
        self._end(COMPLETE if stroke else ABORTED)

    def _end(self, state: int) -> None:
        self._state = state
        self._finished += 1
