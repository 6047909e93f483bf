"""Brings a series' conditions into the controller: as signals or keyed in, as the scheme says. 7.2."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fieldtool.errors import InputError
from fieldtool.fields import Number
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni import signals
from fieldtool.procedures.omni.channels import METER_ROLES, PLACE_OF, POSITIONS, ROLES, SIGNALS, Position
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.steps.bench import Reading, Setting, Signal, SignalKind

OUTPUTS = {
    "current": N_("УПВА-Т current output {output}"),
    "voltage": N_("9100 output, voltage"),
    "resistance": N_("9100 output, resistance, four wires"),
    "period": N_("УПВА-Т period output {output}"),
    "frequency": N_("УПВА-Т frequency output {output}"),
}
STEADY = 1e-4  # Of an analog range: a tenth of its limit.
STEADY_KG_M3 = 0.002


def wire(kind: SignalKind, output: int, target: str) -> str:
    return f"{_(OUTPUTS[kind], output=output)} → {target}"


def terminal(job: OmniJob, number: int) -> str:
    return f"input_{job.analog[number - 1].input or number}"


def analog_signal(job: OmniJob, number: int, value: float, output: int = 1) -> Signal:
    kind = job.analog[number - 1].signal
    return Signal(
        "generator" if kind == "current" else "calibrator", kind, output, value, (terminal(job, number),)
    )


def value_reading(job: OmniJob, number: int, label: str) -> Reading:
    channel = job.analog[number - 1]
    spec, steady = Number(label, job.unit_of(channel.role), -1e6, 1e6), STEADY * (channel.high - channel.low)
    return Reading(f"{terminal(job, number)}.value", spec, steady, stand_ins=_in_use_at(job, number))


def _in_use_at(job: OmniJob, number: int) -> tuple[str, ...]:
    """A run's own temperature or pressure is this input's, unless another input could supply it."""
    channel = job.analog[number - 1]
    run = channel.run or 1
    serving = [each for each in job.analog if each.role == channel.role and each.run in (None, run)]
    is_alone = channel.role in METER_ROLES and len(serving) == 1
    return (f"run_{run}.{channel.role.removeprefix('meter_')}",) if is_alone else ()


def density_reading(number: int, label: str) -> Reading:
    return Reading(f"density_{number}.value", Number(label, N_("kg/m³"), 0, 5000), STEADY_KG_M3)


class Watched(NamedTuple):
    reading: Reading
    shown: dict[str, float]  # A row of `inputs`, but for what was read.


class Stimulus:
    """Collects what one measurement needs, and the keys of its row."""

    def __init__(self, job: OmniJob, series: signals.Series, runs: Sequence[int] = ()) -> None:
        self._job, self._series, self._runs = job, series, runs
        self.wiring: list[str] = []
        self.signals: list[Signal] = []
        self.settings: list[Setting] = []
        self.watched: list[Watched] = []
        self.row: dict[str, Any] = {}

    def place(self, place: str) -> None:
        """Temperature and pressure."""
        job = self._job
        temperature, pressure = self._series.temperature_at(place), self._series.pressure_at(place, job)
        self.row |= {f"{place}_temperature_c": temperature, f"{place}_pressure_mpa": job.in_mpa(pressure)}
        spots = [place]
        if place == "prover":
            spots = (
                ["prover_inlet", "prover_outlet"]
                if job.prover and job.prover.kind == "pipe"
                else ["prover_inlet"]
            )
        for spot in spots:
            self.quantity(f"{spot}_temperature", temperature)
            self.quantity(f"{spot}_pressure", pressure)

    def quantity(self, role: str, value: float) -> None:
        """Scheme 1 drives the role's channels. Whatever no channel brings is keyed in."""
        job = self._job
        driven = {
            number: channel
            for number, channel in enumerate(job.analog, 1)
            if job.controller.scheme == 1 and channel.verified and channel.role == role
            if channel.run in (None, *self._runs)
        }
        for number in driven:
            self._drive(number, value)
        served, label = {channel.run for channel in driven.values()}, _(ROLES[role])
        for run in self._runs if role in METER_ROLES else [None]:
            if not served & {None, run}:
                point = f"override.{role}_{run}" if run else f"override.{role}"
                named = _("{name}, run {run}", name=label, run=run) if run else label
                self.settings.append(Setting(point, named, value, job.unit_of(role)))

    def density(self, position: Position) -> None:
        """Schemes 1 and 2 drive the first densitometer there, with the period rounded as it can be set."""
        job, place = self._job, PLACE_OF[position]
        density = self._series.density if position == "meter" else self._series.prover_density
        fitted = job.densitometers_at(position)
        if fitted:
            self.place(place)
        number = next((number for number, each in fitted.items() if each.verified), None)
        if number and job.controller.scheme < 3:
            conditions = self.row[f"{place}_temperature_c"], self.row[f"{place}_pressure_mpa"]
            period = signals.period(job, number, density, *conditions)
            density = fitted[number].density(period, *conditions)
            output = 1 if position == "meter" else 2
            self.hold(
                Signal("generator", "period", output, period, (f"density_{number}",)),
                job.densitometer_name(number),
            )
            reading = density_reading(number, _("Densitometer {number}", number=number))
            self.watched.append(Watched(reading, {"densitometer": number, "applied": density}))
            self.row.setdefault("period_us", period if position == "meter" else None)
        else:
            label = _("density {position}", position=_(POSITIONS[position]))
            self.settings.append(Setting(f"override.{place}_density", label, density, N_("kg/m³")))
        self.row["density_kg_m3" if position == "meter" else "prover_density_kg_m3"] = density

    def hold(self, signal: Signal, target: str) -> None:
        self.signals.append(signal)
        self.wiring.append(wire(signal.kind, signal.output, target))

    def inputs(self) -> tuple[Reading, ...]:
        return tuple(each.reading._replace(by_link_only=True) for each in self.watched)

    def shown(self, values: Mapping[str, float]) -> list[dict[str, float]]:
        return [
            each.shown | {"read": values[each.reading.point]}
            for each in self.watched
            if each.reading.point in values
        ]

    def _drive(self, number: int, value: float) -> None:
        job, channel = self._job, self._job.analog[number - 1]
        name, level = job.channel_name(number), round(channel.signal_for(value), 4)
        if not (channel.low <= value <= channel.high and level >= SIGNALS[channel.signal].low):
            raise InputError(_("{value} is outside the range of {name}", value=as_given(value), name=name))
        signal = analog_signal(job, number, level)
        output = 1 + sum(each.source == signal.source and each.kind in SIGNALS for each in self.signals)
        outputs = job.generator.current_outputs if job.generator and signal.kind == "current" else 1
        if output > (outputs or 1):
            raise InputError(_("Scheme 1 has no output left for {name}; use scheme 2 or 3", name=name))
        self.hold(signal._replace(output=output), name)
        reading = value_reading(job, number, _("Input {number}", number=channel.input or number))
        self.watched.append(Watched(reading, {"channel": number, "applied": value}))
