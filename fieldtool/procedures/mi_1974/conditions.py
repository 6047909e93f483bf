"""The conditions of sections 2, 4 and 6.3. Each is checked only if the job gives the facts for it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.prover import least_back_pressure
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.mi_1974.job import TurbineJob, TurbineRun
from fieldtool.procedures.mi_1974.meter import Passport
from fieldtool.procedures.mi_1974.result import TurbineRunResult
from fieldtool.procedures.proving.steadiness import Steadiness, flaw
from fieldtool.procedures.result import Finding

STEADINESS = Steadiness(temperature_c=0.2, temperature_clause="4.6", flow_pct=2.5, flow_clause="4.7")
MOST_WATER_PCT = 5
WIDEST_STEP = 0.2  # Of the meter's upper limit of flow. 6.3.1.
LEAST_PASSES = 5  # 6.3.4.1 note 4.
LEAST_WHOLE_PULSES = 10_000  # 6.3.4.8.


def least_pressure(job: TurbineJob) -> float | None:
    vapour, drop = job.liquid.vapour_pressure_mpa, job.meter.pressure_drop_mpa
    return None if vapour is None or drop is None else least_back_pressure(vapour, drop)


def viscosity_breach(meter: Passport, viscosity: float | None) -> str | None:
    low, high = meter.viscosity_min_cst, meter.viscosity_max_cst
    if viscosity is None or not ((low and viscosity < low) or (high and viscosity > high)):
        return None
    return _(
        "viscosity {viscosity} cSt is outside the meter's range, {low} to {high}",
        viscosity=as_given(viscosity),
        low=as_given(low),
        high=as_given(high),
    )


def water_breach(water: float | None) -> str | None:
    if water is None or within(water, MOST_WATER_PCT):
        return None
    return _("the document covers oil with up to 5 % of water, not {water} %", water=as_given(water))


def spacing_breach(job: TurbineJob, flows: Sequence[float], slack_pct: float = 0) -> str | None:
    """`slack_pct` allows for measured flows, which may stray from the set ones."""
    if job.meter.role == "control":
        return None
    if len(flows) < 2:
        return _("a working meter needs points at both ends of its range")
    if job.meter.max_flow_m3_h is None:
        return None
    widest = WIDEST_STEP * job.meter.max_flow_m3_h
    for low, high in pairwise(sorted(flows)):
        if not within(max(0, high - low - (high + low) * slack_pct / 100), widest):
            return _(
                "points at {low} and {high} m³/h are more than {widest} m³/h (20 % of Qmax) apart",
                low=fixed(low, 1),
                high=fixed(high, 1),
                widest=fixed(widest, 1),
            )
    return None


def run_findings(job: TurbineJob, run: TurbineRun, result: TurbineRunResult) -> Iterator[Finding]:
    yield from job.prover.slow_run(result, result.flow, "4.7")
    if (least := least_pressure(job)) and not within(least, run.meter_pressure_mpa):
        message = _("pressure is under {least} MPa, so the meter may cavitate", least=fixed(least, 3))
        yield flaw("cavitation", "4.5", message, result)
    if breach := viscosity_breach(job.meter, run.viscosity_cst):
        yield flaw("viscosity", "4.3", breach, result)
    if breach := water_breach(run.water_pct):
        yield flaw("water", "2.1.7", breach, result)
    if run.passes and run.passes > 1 and (run.passes < LEAST_PASSES or job.prover.kind != "compact"):
        message = _("only a compact prover may average passes, and then at least five")
        yield flaw("passes", "6.3.4.1", message, result)
    if job.computer.counts_fractions is False and _lacks_fraction(run, result):
        yield flaw("whole_pulses", "6.3.4.8", _("under 10 000 pulses, τ1 and τ2 must be measured"), result)


def job_findings(job: TurbineJob, results: Sequence[TurbineRunResult]) -> Iterator[Finding]:
    liquid = job.liquid
    for viscosity in (liquid.viscosity_start_cst, liquid.viscosity_end_cst):
        if breach := viscosity_breach(job.meter, viscosity):
            yield Finding(code="viscosity", effect="incomplete", clause="4.3", message=breach)
    if breach := water_breach(liquid.water_pct):
        yield Finding(code="water", effect="incomplete", clause="2.1.7", message=breach)
    yield from job.prover.findings("Б.1")
    if (
        job.computer.counts_fractions is not False
        and results
        and all(map(_lacks_fraction, job.runs, results))
    ):
        message = _("every run has a whole count under 10 000; check that fractions of a pulse were measured")
        yield Finding(code="whole_pulses", effect="note", clause="6.3.4.8", message=message)


def _lacks_fraction(run: TurbineRun, result: TurbineRunResult) -> bool:
    return result.pulses < LEAST_WHOLE_PULSES and run.first_delay_us is None and result.pulses.is_integer()
