"""From a run's readings to its K-factor. Section 7.1."""

from fieldtool.errors import InputError
from fieldtool.metrology import prover as formulas
from fieldtool.metrology.liquid import Oil
from fieldtool.procedures.mi_1974.job import TurbineJob, TurbineRun
from fieldtool.procedures.mi_1974.result import TurbineRunResult
from fieldtool.procedures.proving.points import run_numbers
from fieldtool.procedures.proving.prover import Prover


def reduce_runs(job: TurbineJob) -> list[TurbineRunResult]:
    numbers = run_numbers(run.point for run in job.runs)
    return [_reduce(job, index, number) for index, number in enumerate(numbers)]


def _reduce(job: TurbineJob, index: int, number: int) -> TurbineRunResult:
    run, prover = job.runs[index], job.prover
    oil = _oil(job, index)
    expansion = oil.expansion(run.prover_temperature_c)
    compressibility = oil.compressibility(run.prover_temperature_c)
    correction = (  # (5)
        _wall_temperature_factor(prover, run)
        * formulas.wall_pressure_factor(
            run.prover_pressure_mpa, prover.diameter_mm, prover.wall_mm, prover.elasticity_mpa
        )
        * formulas.liquid_temperature_factor(expansion, run.meter_temperature_c, run.prover_temperature_c)
        * formulas.liquid_pressure_factor(compressibility, run.meter_pressure_mpa, run.prover_pressure_mpa)
    )
    section = prover.section(run.detectors)
    assert section is not None
    volume = section.volume_m3 * correction  # (4)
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


def _oil(job: TurbineJob, index: int) -> Oil:
    """From the densitometer, else from the laboratory. 6.3.4.6, 5.10."""
    run, liquid = job.runs[index], job.liquid
    if run.density_kg_m3 is not None:
        key = f"runs.{index + 1}.density_kg_m3"
        density, temperature = run.density_kg_m3, run.densitometer_temperature_c
        pressure = run.densitometer_pressure_mpa
    else:
        assert liquid.lab_density_kg_m3 is not None
        key = "liquid.lab_density_kg_m3"
        density, temperature, pressure = liquid.lab_density_kg_m3, liquid.lab_temperature_c, 0.0
    assert temperature is not None and pressure is not None
    try:
        return Oil.observed(liquid.product, density, temperature, pressure)
    except InputError as error:
        raise InputError(f"{key}: {error}", key.rpartition(".")[2]) from None


def _wall_temperature_factor(prover: Prover, run: TurbineRun) -> float:
    temperature, base = run.prover_temperature_c, prover.base_temperature_c
    if prover.expansion_per_c is not None:
        return formulas.pipe_temperature_factor(prover.expansion_per_c, temperature, base)
    assert prover.area_expansion_per_c and prover.rod_expansion_per_c and run.rod_temperature_c is not None
    return formulas.compact_temperature_factor(
        prover.area_expansion_per_c, temperature, prover.rod_expansion_per_c, run.rod_temperature_c, base
    )


def _whole_run(run: TurbineRun) -> tuple[float, float]:
    """Seconds and pulses, with the return stroke (6.3.4.1 note 1) and fractions of a period (Г.1)."""
    seconds, pulses = run.time_s, run.pulses
    if run.reverse_time_s is not None and run.reverse_pulses is not None:
        seconds, pulses = seconds + run.reverse_time_s, pulses + run.reverse_pulses
    if run.first_delay_us is not None and run.last_delay_us is not None:
        pulses = formulas.interpolated_pulses(pulses, run.first_delay_us, run.last_delay_us, seconds * 1e6)
    return seconds, pulses
