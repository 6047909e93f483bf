"""A Coriolis meter as a job describes it, and its proving by pipe prover and densitometer."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology.bounds import temperature_bound, within
from fieldtool.metrology.coriolis import configured_factor, density_at_prover
from fieldtool.metrology.prover import hourly_flow
from fieldtool.metrology.rounding import significant
from fieldtool.procedures.particulars import Instrument, Standard
from fieldtool.procedures.proving.points import run_numbers
from fieldtool.procedures.proving.prover import KINDS, VERIFIED_ON, RatedProver
from fieldtool.procedures.proving.result import ProvedRun
from fieldtool.procedures.proving.run import Run
from fieldtool.procedures.proving.tables import Computer, require_rising

FLOW_UNIT = N_("t/h")
METER_FLOW = q.mass_flow(N_("Flow shown by the meter"), "Q СРМ")
DENSITY = q.density(N_("Density"), "ρ", "ρ ПП")
INSTALLED_MF = Number(
    N_("MF now in the transmitter"), "", 0.9, 1.1, hint=N_("1 for a new meter or transmitter.")
)
FLOW_CAL = Number(N_("Calibration factor now in the transmitter"), "", 0.001, 100_000)
ROUNDED_K_PCT = 0.005  # A configured K may be rounded to five digits.


class Passport(Instrument):
    """`type` and `serial` are the sensor's."""

    transmitter_type: Annotated[str | None, Words(N_("Transmitter's type"))] = None
    transmitter_serial: Annotated[str | None, Words(N_("Transmitter's serial number"))] = None
    diameter_mm: Annotated[int | None, Count(N_("Nominal diameter DN, mm"), 1, 2000)] = None
    line: Annotated[str | None, Words(N_("Line No."))] = None
    zero_stability_t_h: Annotated[float, Number(N_("Zero stability ZS"), FLOW_UNIT, 0, 10)]


class WorkingRange(Table):
    flow_min_t_h: Annotated[float | None, q.mass_flow(N_("Working range from"))] = None
    flow_max_t_h: Annotated[float | None, q.mass_flow(N_("Working range to"))] = None

    @model_validator(mode="after")
    def _flows_rise(self) -> Self:
        require_rising(self.flow_min_t_h, self.flow_max_t_h, "flow_max_t_h")
        return self


class PulseOutput(Table):
    """МП 0933 5.3.8; Micro Motion 5.4."""

    output_frequency_hz: Annotated[
        float | None, Number(N_("Frequency set in the transmitter"), N_("Hz"), 1, 1e6)
    ] = None
    output_flow_t_h: Annotated[float | None, q.mass_flow(N_("Flow that this frequency stands for"))] = None
    k_factor: Annotated[
        float | None,
        Number(
            N_("Configured K-factor"),
            N_("pulses/t"),
            1,
            1e10,
            hint=N_("Leave it empty to have it worked out by (2)."),
        ),
    ] = None

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if (self.output_frequency_hz is None) != (self.output_flow_t_h is None):
            missing = "output_flow_t_h" if self.output_flow_t_h is None else "output_frequency_hz"
            raise FieldProblem(_("missing; the frequency and its flow go together"), missing)
        computed = self._computed_k()
        if computed and self.k_factor and not within((self.k_factor / computed - 1) * 100, ROUNDED_K_PCT):
            raise FieldProblem(_("formula (2) gives {factor}", factor=significant(computed, 7)), "k_factor")
        return self

    def configured_k(self) -> float | None:
        return self.k_factor or self._computed_k()

    def require_configured_k(self) -> None:
        if self.configured_k() is None:
            raise FieldProblem(_("missing; give it, or the frequency and its flow"), "k_factor")

    def _computed_k(self) -> float | None:
        frequency, flow = self.output_frequency_hz, self.output_flow_t_h
        return configured_factor(frequency, flow) if frequency and flow else None


class PipeProver(RatedProver):
    kind: Annotated[Literal["pipe"], Choice(N_("Kind"), {"pipe": KINDS["pipe"]})] = "pipe"


class Densitometer(Standard):
    verified_on: Annotated[date | None, VERIFIED_ON] = None
    error_pct: Annotated[float, q.error_limit(N_("Limit of error δ_ПП"))]
    temperature_error_c: Annotated[float, q.sensor_error(N_("Temperature sensor's error Δt"))]


class MassRun(Run):
    density_kg_m3: Annotated[float, DENSITY]
    meter_flow_t_h: Annotated[float | None, METER_FLOW] = None


class MassRunResult(ProvedRun):
    volume_m3: float  # The prover's, at its conditions.
    density_kg_m3: float  # At the prover's conditions.
    expansion_per_c: float
    compressibility_per_mpa: float

    def volume_flow(self) -> float:
        """Through the prover, in m³/h."""
        return self.flow * 1000 / self.density_kg_m3


def reduce_runs(
    prover: PipeProver,
    runs: Sequence[MassRun],
    coefficients: Callable[[MassRun, str], tuple[float, float]],
    factor: Callable[[float, float], float],
) -> list[MassRunResult]:
    """МП 0933 (4), (7)–(9). `coefficients` gives a run's β and γ; `factor` takes pulses and tonnes."""
    results = []
    for index, (run, number) in enumerate(zip(runs, run_numbers(run.point for run in runs), strict=True), 1):
        expansion, compressibility = coefficients(run, f"runs.{index}")
        measured, temperature, pressure = run.densitometer()
        cooling, squeezing = temperature - run.prover_temperature_c, run.prover_pressure_mpa - pressure
        density = density_at_prover(measured, expansion, cooling, compressibility, squeezing)
        volume = prover.base_volume(run) * prover.wall_factor(run)
        mass = volume * density / 1000
        results.append(
            MassRunResult(
                point=run.point,
                run=number,
                excluded=run.excluded,
                reference=mass,
                factor=factor(run.pulses, mass),
                flow=hourly_flow(mass, run.time_s),
                frequency_hz=run.pulses / run.time_s,
                expansion_per_c=expansion,
                compressibility_per_mpa=compressibility,
                volume_m3=volume,
                density_kg_m3=density,
            )
        )
    return results


def standards_terms(
    prover: PipeProver, densitometer: Densitometer, computer: Computer, max_expansion: float
) -> dict[str, float]:
    """The terms of МП 0933 (24) that the meter has no part in."""
    sensors = (prover.temperature_error_c, densitometer.temperature_error_c)
    return {
        "prover": prover.error_pct,
        "densitometer": densitometer.error_pct,
        "temperature": temperature_bound(max_expansion, *sensors),
        "computer": computer.error_pct,
    }
