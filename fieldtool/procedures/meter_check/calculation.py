"""A meter check: each run's error against the control meter or the prover. Petrolsoft manual, «КМХ»."""

from statistics import fmean
from typing import Literal

from fieldtool.language import _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.liquid import Oil
from fieldtool.metrology.prover import (
    hourly_flow,
)
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.meter_check.job import AMOUNTS, CheckJob, Quantity
from fieldtool.procedures.meter_check.run import CheckRun
from fieldtool.procedures.proving.prover import Prover
from fieldtool.procedures.proving.run import Run
from fieldtool.procedures.result import Computed, Finding, Result, verdict_of

CLAUSE = "КМХ"


class CheckedRun(Computed):
    run: int
    measured: float  # By the working meter, in t or m³.
    reference: float  # By the standard; a volume is reduced to the working meter's conditions.
    flow: float | None = None
    error_pct: float
    excluded: str | None = None


class CheckResult(Result):
    quantity: Quantity
    limit_pct: float
    runs: list[CheckedRun]
    mean_error_pct: float | None = None
    flow: float | None = None
    factor_kind: Literal["kf", "mf"] | None = None
    factor: float | None = None  # What would make the mean error zero.

    def counted(self) -> list[CheckedRun]:
        return [run for run in self.runs if run.excluded is None]

    def factors(self) -> list[tuple[int, float, float]]:
        return [(1, self.flow, self.factor)] if self.flow and self.factor else []


def relative_error(measured: float, reference: float) -> float:
    """δ in %; both amounts in one unit."""
    return (measured - reference) / reference * 100


def calculate(job: CheckJob) -> CheckResult:
    runs = [_reduced(job, run, number) for number, run in enumerate(job.runs, 1)]
    counted = [run for run in runs if run.excluded is None]
    findings = [
        _over_limit(run, job.limit_pct) for run in counted if not within(run.error_pct, job.limit_pct)
    ]
    if len(counted) < (needed := job.method.runs or 1):
        message = _("runs that count: {made} of {needed}", made=len(counted), needed=needed)
        findings.append(Finding(code="few_runs", effect="incomplete", clause=CLAUSE, message=message))
    mean = fmean(run.error_pct for run in counted) if counted else None
    flows = [run.flow for run in counted if run.flow]
    kind, factor = _factor_found(job, mean)
    return CheckResult(
        verdict=verdict_of(findings),
        findings=findings,
        quantity=job.quantity,
        limit_pct=job.limit_pct,
        runs=runs,
        mean_error_pct=mean,
        flow=fmean(flows) if flows else None,
        factor_kind=kind,
        factor=factor,
    )


def _factor_found(job: CheckJob, error_pct: float | None) -> tuple[Literal["kf", "mf"] | None, float | None]:
    """A meter that reads high gives more pulses a unit than its K says, and needs a smaller MF."""
    if error_pct is None or error_pct <= -100:
        return None, None
    if job.meter.installed_mf:
        return "mf", job.meter.installed_mf / (1 + error_pct / 100)
    return ("kf", job.meter.k_factor * (1 + error_pct / 100)) if job.meter.k_factor else (None, None)


def _over_limit(run: CheckedRun, limit: float) -> Finding:
    message = _(
        "run {run}: the error {error} % is beyond ±{limit} %",
        run=run.run,
        error=beside_limit(run.error_pct, limit, 3),
        limit=as_given(limit),
    )
    return Finding(code="over_limit", effect="unfit", clause=CLAUSE, message=message, run=run.run)


def _reduced(job: CheckJob, run: CheckRun, number: int) -> CheckedRun:
    if job.prover:
        assert run.pulses and job.meter.k_factor
        measured, reference = run.pulses / job.meter.k_factor, _prover_volume(job.prover, run)
    else:
        measured, reference = (
            getattr(run, f"{place}_{AMOUNTS[job.quantity]}") for place in ("meter", "control")
        )
    if job.needs_liquid:
        # The same mass passes both, so it links the standard's volume to the meter's.
        oil = _oil(job, run)
        mass = reference * _density(oil, run, job.method.against) / 1000
        reference = mass if job.quantity == "mass" else mass * 1000 / _density(oil, run, "meter")
    return CheckedRun(
        run=number,
        measured=measured,
        reference=reference,
        flow=hourly_flow(reference, run.time_s) if run.time_s else None,
        error_pct=relative_error(measured, reference),
        excluded=run.excluded,
    )


def _oil(job: CheckJob, run: CheckRun) -> Oil:
    """The densitometer takes precedence over the laboratory."""
    liquid = job.liquid
    assert liquid
    if run.density_kg_m3:
        return Oil.observed(liquid.product, run.density_kg_m3, *_conditions(run, "densitometer"))
    sampled = liquid.sampled()
    assert sampled
    return sampled


def _conditions(run: CheckRun, place: str) -> tuple[float, float]:
    return getattr(run, f"{place}_temperature_c"), getattr(run, f"{place}_pressure_mpa")


def _density(oil: Oil, run: CheckRun, place: str) -> float:
    """ρ15·CTL·CPL in kg/m³."""
    return oil.density_15 * oil.volume_factor(*_conditions(run, place))


def _prover_volume(prover: Prover, run: CheckRun) -> float:
    """V0·CTS·CPS in m³. Appendix 3, step 3, where a compact prover's CPS has no 0.95."""
    stroke = Run.model_construct(**vars(run))
    return prover.volume_m3 * prover.wall_factor(stroke, 0.95 if prover.kind == "pipe" else 1)
