"""From a run's readings to its K-factor. Section 7.1."""

from fieldtool.metrology import prover as formulas
from fieldtool.procedures.mi_1974.job import TurbineJob, TurbineRun
from fieldtool.procedures.mi_1974.result import TurbineRunResult
from fieldtool.procedures.proving.points import run_numbers


def reduce_runs(job: TurbineJob) -> list[TurbineRunResult]:
    numbers = run_numbers(run.point for run in job.runs)
    return [_reduce(job, index, number) for index, number in enumerate(numbers)]


def _reduce(job: TurbineJob, index: int, number: int) -> TurbineRunResult:
    run, prover = job.runs[index], job.prover
    # From the densitometer, else from the laboratory. 6.3.4.6, 5.10.
    oil = job.liquid.measured(run, f"runs.{index + 1}") if run.density_kg_m3 else job.liquid.sampled()
    assert oil is not None
    expansion = oil.expansion(run.prover_temperature_c)
    compressibility = oil.compressibility(run.prover_temperature_c)
    correction = (  # (5)
        prover.wall_factor(run)
        * formulas.liquid_temperature_factor(expansion, run.meter_temperature_c, run.prover_temperature_c)
        * formulas.liquid_pressure_factor(compressibility, run.meter_pressure_mpa, run.prover_pressure_mpa)
    )
    volume = prover.base_volume(run) * correction  # (4)
    seconds, pulses = _whole_run(run)
    viscosity = job.viscosity(run)
    return TurbineRunResult(
        point=run.point,
        run=number,
        excluded=run.excluded,
        reference=volume,
        factor=pulses / volume,  # (3)
        flow=formulas.hourly_flow(volume, seconds),
        pulses=pulses,
        time_s=seconds,
        frequency_hz=pulses / seconds,
        frequency_ratio=pulses / seconds / viscosity if viscosity else None,
        expansion_per_c=expansion,
        compressibility_per_mpa=compressibility,
        correction=correction,
    )


def _whole_run(run: TurbineRun) -> tuple[float, float]:
    """Seconds and pulses, with the return stroke (6.3.4.1 note 1) and fractions of a period (Г.1)."""
    seconds, pulses = run.time_s, run.pulses
    if run.reverse_time_s is not None and run.reverse_pulses is not None:
        seconds, pulses = seconds + run.reverse_time_s, pulses + run.reverse_pulses
    if run.first_delay_us is not None and run.last_delay_us is not None:
        pulses = formulas.interpolated_pulses(pulses, run.first_delay_us, run.last_delay_us, seconds * 1e6)
    return seconds, pulses
