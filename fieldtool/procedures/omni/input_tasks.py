"""The tasks of 8.3.1 and 8.3.2, which take the inputs one at a time."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from fieldtool.fields import Number
from fieldtool.language import _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni import signals
from fieldtool.procedures.omni.channels import PLACE_OF, SIGNALS
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.stimulus import (
    STEADY,
    Stimulus,
    analog_signal,
    density_reading,
    terminal,
    value_reading,
    wire,
)
from fieldtool.procedures.steps.bench import SIGNAL_UNITS, Reading, Signal, Task


class Planned(NamedTuple):
    """A task, and where its measurement goes in the job."""

    task: Task
    table: str
    row: Callable[[Mapping[str, float]], dict[str, Any]]  # From the values read.
    owner: int | None = None  # The channel or densitometer, counting from 1, whose readings take the row.


def analog_tasks(job: OmniJob) -> Iterator[Planned]:
    for number, channel in enumerate(job.analog, 1):
        if channel.verified:
            yield from (_analog_task(job, number, point) for point in SIGNALS[channel.signal].points)


def _analog_task(job: OmniJob, number: int, point: float) -> Planned:
    kind, name = job.analog[number - 1].signal, job.channel_name(number)
    unit, span = SIGNAL_UNITS[kind], SIGNALS[kind].high - SIGNALS[kind].low
    level = Reading(
        f"{terminal(job, number)}.signal", Number(_("Signal shown"), unit, -1000, 1000), STEADY * span
    )
    value = value_reading(job, number, _("Value shown"))
    task = Task(
        id=f"{terminal(job, number)}.{point}",
        title=f"{name}: {as_given(point)} {_(unit)}",
        wiring=(wire(kind, 1, name),),
        signals=(analog_signal(job, number, point),),
        inputs=(level, value),
    )
    return Planned(
        task,
        "analog",
        lambda read: {"applied": point, "signal_read": read[level.point], "value_read": read[value.point]},
        number,
    )


def density_tasks(job: OmniJob) -> Iterator[Planned]:
    """The lowest, middle and highest density, in the middle of the other ranges."""
    low, high = signals.two_series(job)
    temperature, pressure = (round((low[index] + high[index]) / 2, 3) for index in (2, 3))
    middle = low._replace(temperature=temperature, pressure=pressure)
    for number, sensor in enumerate(job.densitometers, 1):
        if sensor.verified:
            for index, density in enumerate((low.density, (low.density + high.density) / 2, high.density), 1):
                yield _density_task(job, number, index, middle._replace(density=density))


def _density_task(job: OmniJob, number: int, index: int, series: signals.Series) -> Planned:
    place, name = PLACE_OF[job.densitometers[number - 1].position], job.densitometer_name(number)
    stimulus, reading = Stimulus(job, series), density_reading(number, _("Density shown"))
    stimulus.place(place)
    temperature, pressure = stimulus.row[f"{place}_temperature_c"], stimulus.row[f"{place}_pressure_mpa"]
    period = signals.period(job, number, series.density, temperature, pressure)
    stimulus.hold(Signal("generator", "period", 1, period, (f"density_{number}",)), name)
    task = Task(
        id=f"density_{number}.{index}",
        title=f"{name}: {as_given(round(series.density, 1))} {_('kg/m³')}",
        wiring=tuple(stimulus.wiring),
        signals=tuple(stimulus.signals),
        settings=tuple(stimulus.settings),
        inputs=(reading,),
    )
    row = {"period_us": period, "temperature_c": temperature, "pressure_mpa": pressure}
    return Planned(
        task, "densitometers", lambda read: row | {"density_read_kg_m3": read[reading.point]}, number
    )
