"""The simulated controller's totals and proves."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from fieldtool.simulator.bench.arithmetic import At, Product, prover_volume
from fieldtool.simulator.bench.inputs import Inputs
from fieldtool.simulator.bench.memory import Memory
from fieldtool.simulator.bench.single import Single

TOTALS = ("volume", "standard_volume", "net_volume", "mass")
COMPARISON_S = 20
FIRST_TOTAL = 999_700.0  # So that a verification sees the totalizers roll over.


@dataclass
class Prove:
    run: int
    by_master: bool
    counting: bool = False
    strokes: int = 0
    seconds: float = 0
    pulses: float = 0
    master_pulses: float = 0


class Controller:
    def __init__(self, memory: Memory, inputs: Inputs) -> None:
        self.memory, self.inputs = memory, inputs
        self.totals: defaultdict[tuple[int, str], float] = defaultdict(lambda: FIRST_TOTAL)
        self.k = self.mf = 0.0
        self.complete = self.aborted = False
        self.finished = 0
        self._prove: Prove | None = None

    def count(self, seconds: float, pulses_on: Callable[[int], float]) -> None:
        """`pulses_on` gives what a frequency output has sent in these seconds."""
        wires = self.inputs.wires
        for run in range(1, len(self.memory.equipment.runs) + 1):
            if pulses := pulses_on(wires[f"run_{run}"]):
                with suppress(ArithmeticError, StopIteration):  # Nonsense on its inputs totals nothing.
                    for name, amount in zip(TOTALS, self._amounts(run, Single(pulses)), strict=True):
                        self.totals[run, name] += float(amount)
        if (prove := self._prove) and prove.counting:
            prove.seconds += seconds
            prove.pulses += pulses_on(wires[f"run_{prove.run}"])
            prove.master_pulses += pulses_on(wires["master"])
            if prove.by_master and prove.seconds >= COMPARISON_S:
                self._finish(prove)

    def request(self, run: int, by_master: bool) -> None:
        self._prove = Prove(run, by_master, counting=by_master)
        self.complete = self.aborted = False

    def abort(self) -> None:
        if self._prove:
            self._prove, self.aborted, self.finished = None, True, self.finished + 1

    def detector(self) -> None:
        if (prove := self._prove) and (prover := self.memory.prover):
            prove.strokes += prove.counting
            prove.counting = not prove.counting
            if prove.strokes == (1 + prover.bidirectional) * prover.passes:
                prove.pulses /= prover.passes
                self._finish(prove)

    def _amounts(self, run: int, pulses: Single) -> tuple[Single, ...]:
        """In the order of TOTALS."""
        memory, inputs = self.memory, self.inputs
        meter, density = memory.equipment.runs[run - 1], inputs.density("densitometer")
        if memory.mode.algorithm == "mass":
            base_density = Single(memory.liquid.base_density_kg_m3)
            correction = density / base_density
        else:
            product = self._product("densitometer")
            base_density, correction = product.base_density, product.correction(inputs.at("meter", run))
        metered = pulses / meter.k_factor * meter.mf
        standard = metered * correction if memory.equipment.meter == "volume" else metered / base_density
        dry = 1 - inputs.in_use("water") / 100
        return standard / correction, standard, standard * dry, standard * base_density / 1000

    def _finish(self, prove: Prove) -> None:
        self._prove, self.finished = None, self.finished + 1
        try:
            amount = self._by_master(prove) if prove.by_master else self._by_prover(prove.run)
            self.k = Single(prove.pulses) / amount
            self.mf = Single(self.memory.equipment.runs[prove.run - 1].k_factor) / self.k
            self.complete = True
        except (ArithmeticError, StopIteration):
            self.aborted = True

    def _product(self, place: str) -> Product:
        return Product(self.memory, self.inputs.density(place), self.inputs.at(place))

    def _standard_density(self) -> Single:
        """By the prover's densitometer if there is one."""
        return self.inputs.density(
            "prover_densitometer" if self.memory.equipment.prover_densitometer else "densitometer"
        )

    def _carried(self, to: At, away: At, sampled_at: str = "densitometer") -> Single:
        """The density at `to` over that at `away`."""
        product = self._product(sampled_at)
        return product.correction(to) / product.correction(away)

    def _by_prover(self, run: int) -> Single:
        """The m³ or kg that passed the meter."""
        inputs, equipment, algorithm = self.inputs, self.memory.equipment, self.memory.mode.algorithm
        prover = self.memory.prover
        assert prover
        ends = (
            inputs.at("prover_inlet"),
            inputs.at("prover_outlet" if prover.kind == "pipe" else "prover_inlet"),
        )
        inside = At(*((first + second) / 2 for first, second in zip(*ends, strict=True)))
        volume, meter = (
            prover_volume(prover, inside, inputs.in_use("rod_temperature")),
            inputs.at("meter", run),
        )
        if equipment.meter == "volume":
            if algorithm == "mass":
                return volume * self._standard_density() / inputs.density("densitometer")
            return volume * self._carried(inside, meter)
        mass = volume * self._standard_density()
        if algorithm == "mass" or equipment.prover_densitometer:
            return mass
        return mass * self._carried(inside, inputs.at("densitometer") if algorithm == "api2007" else meter)

    def _by_master(self, prove: Prove) -> Single:
        """The m³ or kg that passed the meter."""
        inputs, equipment, algorithm = self.inputs, self.memory.equipment, self.memory.mode.algorithm
        amount = Single(prove.master_pulses) / equipment.master_k_factor * equipment.master_mf
        meter, master, sensor = (
            inputs.at("meter", prove.run),
            inputs.at("master"),
            inputs.at("prover_densitometer"),
        )
        density = self._standard_density()
        if algorithm == "mass":
            mass = amount * density if equipment.master == "volume" else amount
            return mass / inputs.density("densitometer") if equipment.meter == "volume" else mass
        match equipment.meter, equipment.master, algorithm:
            case "volume", "volume", _:
                return amount * self._carried(master, meter)
            case "mass", "volume", "api2007":
                return amount * density * self._carried(master, sensor, "prover_densitometer")
            case "mass", "volume", _:
                product = self._product("densitometer")
                return amount * product.base_density * product.correction(master)
            case "volume", "mass", "api2007":
                return amount / density / self._carried(meter, sensor, "prover_densitometer")
            case "volume", "mass", _:
                return amount / density / self._carried(meter, master)
        return amount
