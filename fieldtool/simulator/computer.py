"""The simulated flow computer: the plant and its prover as Modbus points."""

import struct
import time
from collections.abc import Callable
from functools import partial
from operator import attrgetter

from fieldtool.simulator.archives import Archives
from fieldtool.simulator.faults import Faults
from fieldtool.simulator.lines import LineComparison
from fieldtool.simulator.plant import Plant, Stroke
from fieldtool.simulator.prover import Sequencer
from fieldtool.simulator.registers import BIT, ILLEGAL_VALUE, ModbusDevice, Refused, Register

NOT_FITTED = -9999.0
ROLLOVER_LITRES = 10**9
FIRST_NUMBERS = {"H": 3901, "I": 5101, "f": 7101, "d": 9901}  # Outside the standard dialect.


class SimulatedComputer(ModbusDevice):
    def __init__(
        self,
        plant: Plant,
        speed: float,
        dialect: str = "standard",
        order: str | None = None,
        faults: Faults | None = None,
    ) -> None:
        super().__init__(dialect, order, faults)
        self.plant, self.speed = plant, speed
        self.prover = Sequencer(plant, speed, self.faults)
        self.k_error_pct = 0.0  # How wrong its own K-factors are.
        self.panel: dict[str, Register] = {}  # What its display would show.
        self._now, self.litres, self._counted_at = plant.live(), 123_456_000.0, time.monotonic()
        self._rolling = False
        self._next_numbers = dict(FIRST_NUMBERS)
        self.before_request.append(self.advance)
        self._map_live()
        self._map_prover()
        self._map_results()
        self._lay(200, {"set_flow": Register("f", lambda: plant.flow, self._turn_valve)})
        self.lines, self.archives = LineComparison(plant, speed), Archives(plant, speed)
        if dialect == "standard":
            self.lines.mount(self)
            self.archives.mount(self)

    def advance(self) -> None:
        now = time.monotonic()
        self.litres += self._now.flow / 3.6 * (now - self._counted_at) * self.speed
        self._rolling |= bool(self.faults.take(["rollover"]))
        self._now, self.litres, self._counted_at = self.plant.live(), self.litres % ROLLOVER_LITRES, now
        self.prover.advance()

    def _total(self) -> int:
        """It races to a rollover in steps, as a leap of over half its range would look like a reset."""
        if self._rolling:
            self.litres += ROLLOVER_LITRES / 3
            if self.litres >= ROLLOVER_LITRES:
                self.litres, self._rolling = 1, False
        return int(self.litres)

    def _lay(self, address: int, registers: dict[str, Register]) -> None:
        """Side by side from this address, or at the next free numbers of their types."""
        self.panel |= registers
        for register in registers.values():
            self.registers[address if self.dialect == "standard" else self._next_numbers[register.format]] = (
                register
            )
            address += struct.calcsize(register.format) // 2
            self._next_numbers[register.format] += 1

    def _map_live(self) -> None:
        def live(name: str) -> Register:
            return Register("f", lambda: getattr(self._now, name), measured=True)

        self._lay(
            0,
            {
                "flow": live("flow"),
                "meter_temperature_c": live("meter_temperature"),
                "meter_pressure_mpa": live("meter_pressure"),
                "prover_temperature_c": live("prover_temperature"),
                "mass_flow": live("mass_flow"),
                "total_litres": Register("I", self._total, measured=True),
            },
        )

    def _map_prover(self) -> None:
        prover = self.prover
        commands, flags = (0, 20) if self.dialect == "standard" else (1701, 1901)
        self.coils[commands] = Register(BIT, lambda: False, lambda on: prover.launch() if on else None)
        self.coils[commands + 1] = Register(BIT, lambda: False, lambda on: prover.abort() if on else None)
        for place, name in enumerate(("running", "complete", "aborted"), flags):
            self.coils[place] = self.panel[f"status.{name}"] = Register(BIT, partial(getattr, prover, name))
        counts = ("finished", "abort_cause")
        self._lay(20, {f"status.{name}": Register("H", partial(getattr, prover, name)) for name in counts})

    def _map_results(self) -> None:
        def result(format: str, pick: Callable[[Stroke], float | None] | str, pair: int = 0) -> Register:
            def read() -> float:
                stroke = self.prover.results.get(self.prover.last_number)
                if not stroke or pair >= len(stroke.pulses):
                    return 0
                value = (attrgetter(pick) if isinstance(pick, str) else pick)(stroke)
                return NOT_FITTED if value is None else value

            return Register(format, read, measured=True)

        def detectors(group: str, pair: int) -> dict[str, Register]:
            return {
                f"{group}.section": result("H", lambda stroke: pair + 1, pair),
                f"{group}.time_s": result("d", lambda stroke: stroke.seconds[pair], pair),
                f"{group}.pulses": result("d", lambda stroke: stroke.pulses[pair], pair),
                f"{group}.computer_k_factor": result(
                    "d", lambda stroke: stroke.k_factors[pair] * (1 + self.k_error_pct / 100), pair
                ),
            }

        conditions = {
            "run.number": result("H", lambda stroke: self.prover.last_number),
            "run.passes": result("H", lambda stroke: self.plant.design.passes),
            "run.prover_temperature_c": result("f", "conditions.prover_temperature"),
            "run.prover_pressure_mpa": result("f", "conditions.prover_pressure"),
            "run.meter_temperature_c": result("f", "conditions.meter_temperature"),
            "run.meter_pressure_mpa": result("f", "conditions.meter_pressure"),
            "run.density_kg_m3": result("f", "density"),
            "run.densitometer_temperature_c": result("f", "conditions.meter_temperature"),
            "run.densitometer_pressure_mpa": result("f", "conditions.meter_pressure"),
            "run.viscosity_cst": result("f", "viscosity"),
            "run.rod_temperature_c": result("f", "rod_temperature"),
            "run.water_pct": result("f", "water_pct"),
            "run.transfer_temperature_c": result("f", "transfer_temperature"),
            "run.transfer_pressure_mpa": result("f", "transfer_pressure"),
            "run.transfer_pulses": result("d", "transfer_pulses"),
        }
        self._lay(100, detectors("run", 0) | conditions | detectors("second_run", 1))

    def _turn_valve(self, flow: float) -> None:
        if not 0 < flow < 1e6:
            raise Refused(ILLEGAL_VALUE)
        self.plant.flow = flow
