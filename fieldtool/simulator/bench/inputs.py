"""The simulated controller's inputs: what is wired to each, what it shows, and what overrides it."""

from collections import defaultdict
from collections.abc import Callable

from fieldtool.simulator.bench.arithmetic import BAR, At, platinum_celsius, vibrating_density
from fieldtool.simulator.bench.memory import Memory
from fieldtool.simulator.bench.single import Single

SLEW_S = 0.5  # How long a reading takes to reach a new signal.
LIVE_ZEROS = {"current": (4, 16), "voltage": (1, 4)}
OWN_GAINS = (1.00002, 0.99997, 1.00004, 0.99999)  # No real input is perfect.
FALLBACK_KG_M3 = 850
Level = Callable[[str, int], float]  # The signal of a kind on an output. Output −1 is the calibrator.


class Slewed:
    def __init__(self) -> None:
        self.value = self._target = self._rate = 0.0

    def follow(self, target: float, seconds: float) -> None:
        if target != self._target:
            self._target, self._rate = target, abs(target - self.value) / SLEW_S
        step = self._rate * seconds
        self.value = max(self.value - step, min(self.value + step, target))


class Inputs:
    def __init__(self, memory: Memory, level: Level) -> None:
        self._memory, self._level = memory, level
        self.analog, self.densitometers = memory.analog(), memory.densitometers()
        self.wires: defaultdict[str, int] = defaultdict(int)  # The output on each terminal; 0 is none.
        self.overrides: defaultdict[str, float] = defaultdict(float)  # Each value, and its switch as name_on.
        self._seen: defaultdict[str, Slewed] = defaultdict(Slewed)

    def advance(self, seconds: float) -> None:
        kinds: dict[str, str] = {f"input_{number}": row.signal for number, row in self.analog.items()}
        for terminal, kind in (
            kinds | {f"density_{number}": "period" for number in self.densitometers}
        ).items():
            self._seen[terminal].follow(self._level(kind, self.wires[terminal]), seconds)

    def signal(self, number: int) -> Single:
        if not (row := self.analog.get(number)):
            return Single(0)
        own = 1 if row.signal == "resistance" else OWN_GAINS[number % len(OWN_GAINS)]
        return Single(self._seen[f"input_{number}"].value) * own * row.gain

    def value(self, number: int) -> Single:
        """In the unit that it displays."""
        if not (row := self.analog.get(number)):
            return Single(0)
        if row.signal == "resistance":
            return platinum_celsius(self.signal(number))
        zero, span = LIVE_ZEROS[row.signal]
        return (self.signal(number) - zero) * (row.high - row.low) / span + row.low

    def in_use(self, role: str, run: int | None = None) -> Single:
        name = f"{role}_{run}" if run else role
        if self.overrides[f"{name}_on"]:
            return Single(self.overrides[name])
        numbers = (
            number for number, row in self.analog.items() if row.role == role and row.run in (None, run)
        )
        return self.value(next(numbers, 0))

    def at(self, place: str, run: int | None = None) -> At:
        pressure = self.in_use(f"{place}_pressure", run) * BAR[self._memory.mode.pressure_unit]
        return At(self.in_use(f"{place}_temperature", run), pressure)

    def measured_density(self, number: int) -> Single:
        period = Single(self._seen[f"density_{number}"].value)
        if not (period and number in self.densitometers):
            return Single(0)
        place, sensor = self.densitometers[number]
        return vibrating_density(sensor, period, self.at(place))

    def density(self, place: str) -> Single:
        """Its override, or else the first densitometer there that gives a believable figure."""
        if self.overrides[f"{place}_density_on"]:
            densities = [Single(self.overrides[f"{place}_density"])]
        else:
            densities = [
                self.measured_density(n) for n, (its, _sensor) in self.densitometers.items() if its == place
            ]
        return next((each for each in densities if 500 < each < 1300), Single(FALLBACK_KG_M3))
