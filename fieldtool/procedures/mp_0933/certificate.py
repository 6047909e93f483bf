"""What goes on the certificate. 7.2."""

from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.mp_0933.calculation import SystemResult
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.papers.document import Facts
from fieldtool.procedures.particulars import Particulars
from fieldtool.procedures.proving.coriolis_papers import (
    standards,
)
from fieldtool.procedures.proving.printing import (
    influences,
    scope,
    spread,
)


def particulars(job: SystemJob, result: SystemResult) -> Particulars:
    counted, system = [run for run in job.runs if run.excluded is None], job.limits()
    reverse = [
        ("Диапазон измерений массового расхода", f"{spread([point.flow for point in result.points], 2)} т/ч"),
        (
            "Пределы допускаемой относительной погрешности измерений массы брутто нефти",
            f"±{as_given(system.gross_limit_pct)} %",
        ),
        (
            "Пределы допускаемой относительной погрешности измерений массы нетто нефти",
            f"±{as_given(system.net_limit_pct)} %",
        ),
    ]
    return Particulars(
        kind="система измерений количества и показателей качества нефти",
        instrument=job.system or job.meter,
        scope=scope(result.points, "т/ч"),
        standards=standards(job.prover, job.densitometer, job.computer),
        influences=influences(
            job.liquid.on_paper(),
            [run.prover_temperature_c for run in counted],
            [run.prover_pressure_mpa for run in counted],
        ),
        conclusion_subject="объект поверки (СИКН) к дальнейшей эксплуатации",
        admission="Система измерений количества и показателей качества "
        "нефти признана пригодной к применению.",
        reverse=[Facts([[fact] for fact in reverse])],
        interval_months=12,
    )
