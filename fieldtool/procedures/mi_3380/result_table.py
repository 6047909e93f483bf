"""Table 4 of the protocol, whose columns follow the form of the curve."""

from fieldtool.procedures.mi_3380.calculation import VolumeResult
from fieldtool.procedures.mi_3380.job import VolumeJob
from fieldtool.procedures.proving.figures import (
    error,
    hundredths,
    percent,
    six_digits,
)
from fieldtool.procedures.proving.printing import (
    Row,
    side_by_side,
)


def result_rows(job: VolumeJob, result: VolumeResult) -> list[Row]:
    curve = job.meter.curve
    index = {"constant": "д", "points": "j"}.get(curve, "пдk")
    ranges = []
    for number, each in enumerate(result.ranges, 1):
        cells = [
            (index == "пдk", "№ ПД (k)", str(number)),
            (curve != "points", "Q_{min}, м³/ч", hundredths(each.flow_min)),
            (curve != "points", "Q_{max}, м³/ч", hundredths(each.flow_max)),
            (True, f"S_{{{index}}}, %", percent(each.s_pct)),
            (curve in ("constant", "subranges"), f"K_{{{index}}}, имп/м³", six_digits(each.factor)),
            (True, f"ε_{{{index}}}, %", percent(each.random_pct)),
            (curve != "points", f"Θ_{{а{index}}}, %", percent(each.approximation_pct)),
            (True, f"Θ_{{Σ{index}}}, %", percent(each.systematic_pct)),
            (True, f"δ_{{{index}}}, %", error(each)),
        ]
        ranges.append({heading: cell for shown, heading, cell in cells if shown})
    if ranges and curve in ("constant", "subranges"):
        return list(ranges)
    points = [
        {
            "№ точки (j)": str(each.point),
            "Q_{j}, м³/ч": hundredths(each.flow),
            "f_{j}, Гц": hundredths(each.frequency_hz),
            "K_{j}, имп/м³": six_digits(each.factor),
        }
        for each in result.points
    ]
    return side_by_side(points, ranges)
