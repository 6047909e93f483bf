"""The simulated station's lines, and the flow computer's routine that checks one against another."""

import random
import time
from functools import partial

from fieldtool.simulator.plant import Plant
from fieldtool.simulator.registers import BIT, ILLEGAL_VALUE, ModbusDevice, Refused, Register, setting

SETTINGS, STATUS, RESULTS = 1000, 1010, 1020
START_COIL, ABORT_COIL, RUNNING_COIL, COMPLETE_COIL = 10, 11, 30, 31
DOUBLES = ("time_s", "meter_mass_t", "control_mass_t", "meter_volume_m3", "control_volume_m3")
FLOATS = (
    *("meter_temperature_c", "meter_pressure_mpa", "control_temperature_c", "control_pressure_mpa"),
    *("density_kg_m3", "densitometer_temperature_c", "densitometer_pressure_mpa"),
)
# The control line is downstream, so the oil reaches it cooler and at a lower pressure.
COOLING_C, DROP_MPA = 0.8, 0.15


class LineComparison:
    def __init__(self, plant: Plant, speed: float) -> None:
        self._plant, self.speed, self._noise = plant, speed, random.Random(plant.design.seed)
        self.errors_pct = {1: 0.06, 2: -0.04, 3: 0.0}  # How much each line's meter reads high.
        self.working_line, self.control_line, self.duration_s = 1, 3, 60.0
        self.running, self.complete, self.finished = False, False, 0
        self._began, self._share = 0.0, 0.0
        self._whole = dict.fromkeys((*DOUBLES, *FLOATS), 0.0)

    def mount(self, device: ModbusDevice) -> None:
        device.before_request.append(self._advance)
        device.coils |= {
            START_COIL: Register(BIT, lambda: False, lambda on: self._start() if on else None),
            ABORT_COIL: Register(BIT, lambda: False, lambda on: self._end(complete=False) if on else None),
            RUNNING_COIL: Register(BIT, lambda: self.running),
            COMPLETE_COIL: Register(BIT, lambda: self.complete),
        }
        device.registers |= {
            SETTINGS: setting("H", self, "working_line"),
            SETTINGS + 1: setting("H", self, "control_line"),
            SETTINGS + 2: setting("f", self, "duration_s"),
            STATUS: Register("H", lambda: self.finished % 65536),
        }
        address = RESULTS
        for name in self._whole:
            device.registers[address] = Register(
                "d" if name in DOUBLES else "f", partial(self._value, name), measured=True
            )
            address += 4 if name in DOUBLES else 2

    def _value(self, name: str) -> float:
        return round(self._whole[name] * (self._share if name in DOUBLES else 1), 6)

    def _start(self) -> None:
        lines = {self.working_line, self.control_line}
        if self.running or len(lines & self.errors_pct.keys()) < 2 or not self.duration_s > 0:
            raise Refused(ILLEGAL_VALUE)
        now = self._plant.live()
        mass = now.mass_flow * self.duration_s / 3600
        self._whole["time_s"] = self.duration_s
        for place, line, temperature, pressure in (
            ("meter", self.working_line, now.meter_temperature, now.meter_pressure),
            ("control", self.control_line, now.meter_temperature - COOLING_C, now.meter_pressure - DROP_MPA),
        ):
            counted = mass * (
                1 + self._noise.gauss(self.errors_pct[line], self._plant.design.scatter_pct) / 100
            )
            self._whole |= {
                f"{place}_mass_t": counted,
                f"{place}_volume_m3": counted * 1000 / self._plant.density(temperature, pressure),
                f"{place}_temperature_c": temperature,
                f"{place}_pressure_mpa": pressure,
            }
        self._whole |= {
            "density_kg_m3": round(self._plant.density(now.meter_temperature, now.meter_pressure), 2),
            "densitometer_temperature_c": now.meter_temperature,
            "densitometer_pressure_mpa": now.meter_pressure,
        }
        self.running, self.complete, self._began, self._share = True, False, time.monotonic(), 0

    def _advance(self) -> None:
        if self.running:
            self._share = min(1, (time.monotonic() - self._began) * self.speed / self._whole["time_s"])
            if self._share == 1:
                self._end(complete=True)

    def _end(self, complete: bool) -> None:
        if self.running:
            self.running, self.complete = False, complete
            self.finished += 1
