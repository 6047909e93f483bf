"""The error over the working range. 7.10 to 7.14."""

from collections.abc import Sequence

from fieldtool.metrology.bounds import temperature_bound, total_error_of_mean
from fieldtool.metrology.coriolis import service_deviation
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.result import (
    CoriolisResult,
)
from fieldtool.procedures.micro_motion.transfer import LIMIT_PCT, dispersion
from fieldtool.procedures.proving.ranges import Piece, judge, pieces
from fieldtool.procedures.proving.result import ProvedPoint, Range


def judge_range(
    job: CoriolisJob, result: CoriolisResult, curve: str, points: Sequence[ProvedPoint]
) -> list[Range]:
    """One range, whatever the curve. Formulas (20) to (42)."""
    parts = pieces(curve, points, job.reading.piecewise_factor)
    whole = Piece(points, max(part.approximation_pct for part in parts), parts[0].factor)  # (27)
    terms = _standards_terms(job, result, whole.max_expansion()) | _meter_terms(
        job, result, whole.point_flows()[0]
    )
    worst = max(dispersion(point.runs, point.s_pct or 0) for point in points)
    return [
        judge(
            whole,
            worst,
            terms,
            role="working",
            limit_pct=LIMIT_PCT,
            flows=whole.point_flows(),
            combine=total_error_of_mean,
        )
    ]


def _standards_terms(job: CoriolisJob, result: CoriolisResult, max_expansion: float) -> dict[str, float]:
    """Where both routes were used, those of the transfer meter (7.10)."""
    prover, densitometer, computer = job.standards()
    terms = {
        "prover": prover.systematic_pct,
        "volume": prover.volume_error_pct,
        "computer": computer.error_pct,
    }
    sensor = prover.temperature_error_c
    if result.transfer_error_pct is not None:
        assert job.transfer_meter and computer.transfer_error_pct is not None
        terms = {"transfer": result.transfer_error_pct, "computer": computer.transfer_error_pct}
        sensor = job.transfer_meter.temperature_error_c
    sensors = () if densitometer.adjacent else (sensor, densitometer.temperature_error_c)
    lightest = min(run.density_kg_m3 for run in job.runs if run.excluded is None)
    return terms | {
        "temperature": temperature_bound(max_expansion, *sensors),
        "densitometer": densitometer.error_kg_m3 / lightest * 100,
    }


def _meter_terms(job: CoriolisJob, result: CoriolisResult, flow_min: float) -> dict[str, float]:
    """Formulas (30) to (35)."""
    meter, means = job.meter, result.means
    assert means
    terms = {
        "zero": meter.zero_stability_t_h / flow_min * 100,
        "service_temperature": 0,
        "service_pressure": 0,
    }
    if meter.temperature_effect_pct_per_c and meter.service_temperature_c:
        flow = meter.nominal_flow_t_h or meter.max_flow_t_h
        assert flow
        deviation = service_deviation(means.temperature_c, meter.service_temperature_c)
        terms["service_temperature"] = meter.temperature_effect_pct_per_c * flow * deviation / flow_min
    if meter.pressure_effect_pct_per_bar and meter.service_pressure_mpa:
        deviation = service_deviation(means.pressure_mpa, meter.service_pressure_mpa)
        terms["service_pressure"] = 10 * abs(meter.pressure_effect_pct_per_bar) * deviation
    return terms
