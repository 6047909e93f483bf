"""What goes on the certificate. 8.3 to 8.6."""

from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import TurbineResult
from fieldtool.procedures.mi_1974.result_tables import parabolas
from fieldtool.procedures.papers.document import Block, Facts, Grid, columns
from fieldtool.procedures.particulars import Particulars
from fieldtool.procedures.proving.figures import error, hundredths, six_digits
from fieldtool.procedures.proving.printing import influences, scope, spread
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER

ADMITTED = "Преобразователь расхода на основании результатов поверки признан годным и допущен к применению"
AS_WORKING = "с пределами относительной погрешности ±0,15 %"  # 8.3
AS_CONTROL = "в качестве контрольного с пределами относительной погрешности ±0,10 %"  # 8.4
ADMISSIONS = {
    "working": f"{ADMITTED} {AS_WORKING}.",
    "control": f"{ADMITTED} {AS_CONTROL}.",
    "reserve_control": f"{ADMITTED} {AS_CONTROL} и в качестве рабочего {AS_WORKING}.",
}


def particulars(job: TurbineJob, result: TurbineResult) -> Particulars:
    counted = [run for run in job.runs if run.excluded is None]
    return Particulars(
        kind="преобразователь расхода турбинный",
        instrument=job.meter,
        scope=scope(result.points, "м³/ч"),
        standards=[(KINDS_ON_PAPER[job.prover.kind], job.prover), ("СОИ", job.computer)],
        influences=influences(
            job.liquid.on_paper(),
            [run.meter_temperature_c for run in counted],
            [run.meter_pressure_mpa for run in counted],
        ),
        conclusion_subject="преобразователь расхода к дальнейшей эксплуатации",
        admission=ADMISSIONS[job.meter.role],
        reverse=_as_working(job, result) + _as_control(result),
        interval_months=job.meter.interval_months,
    )


def _as_working(job: TurbineJob, result: TurbineResult) -> list[Block]:
    """8.5."""
    if not (working := result.ranges_as("working")):
        return []
    viscosities = job.viscosities()
    facts = Facts(
        [
            [("Рабочий диапазон расходов", f"{spread([point.flow for point in result.points], 2)} м³/ч")],
            [
                ("Вязкость в начале поверки", f"{hundredths(viscosities[0])} сСт" if viscosities else None),
                ("в конце поверки", f"{hundredths(viscosities[-1])} сСт" if viscosities else None),
            ],
        ]
    )
    errors = Grid(
        "Относительная погрешность "
        + ("в рабочем диапазоне" if job.meter.curve == "constant" else "в поддиапазонах"),
        columns("Q_{min}, м³/ч", "Q_{max}, м³/ч", "δ, %", "K, имп/м³"),
        [
            [hundredths(each.flow_min), hundredths(each.flow_max), error(each), six_digits(each.factor)]
            for each in working
        ],
    )
    if job.meter.curve == "constant":
        return [facts, errors]
    points = Grid(
        "Коэффициенты преобразования в точках рабочего диапазона",
        columns("Q_{j}, м³/ч", "f_{j}, Гц", "(f/ν)_{j}, Гц/сСт", "K_{j}, имп/м³"),
        [
            [
                hundredths(each.flow),
                hundredths(each.frequency_hz),
                fixed(each.frequency_ratio, 3),
                six_digits(each.factor),
            ]
            for each in result.points
        ],
    )
    bounds = (
        [parabolas(working, "Границы поддиапазонов и параметры ГХ")] if job.meter.curve == "parabolas" else []
    )
    return [facts, errors, points, *bounds]


def _as_control(result: TurbineResult) -> list[Block]:
    """8.6."""
    rows = [
        [hundredths(each.flow_min), six_digits(each.factor), error(each)]
        for each in result.ranges_as("control")
    ]
    headings = columns("Q_{j}, м³/ч", "K_{j}, имп/м³", "δ_{j}, %")
    return (
        [Grid("Характеристики контрольного ПР в точках рабочего диапазона", headings, rows)] if rows else []
    )
