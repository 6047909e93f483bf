"""The protocol, after figure 8.18 of the manual, and what goes on the certificate."""

from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.mi_3151.calculation import MassResult, error_limit, scatter_limit
from fieldtool.procedures.mi_3151.job import MassJob
from fieldtool.procedures.papers.document import Block, Document, Facts
from fieldtool.procedures.particulars import Particulars
from fieldtool.procedures.proving.coriolis_papers import (
    computed_row,
    instruments,
    measured_row,
    standards,
    standards_row,
)
from fieldtool.procedures.proving.figures import error, factor_plot, hundredths, percent, six_digits
from fieldtool.procedures.proving.printing import (
    ROLES_ON_PAPER,
    Row,
    coefficients_grid,
    exclusions,
    grid,
    influences,
    limits_remark,
    run_grid,
    run_remarks,
    scope,
    side_by_side,
    small,
)


def protocol(job: MassJob, result: MassResult) -> Document:
    others = {
        "УОИ|δ_{K}, %": percent(job.computer.error_pct),
        "Массомера|ZS, т/ч": as_given(job.meter.zero_stability_t_h),
    }
    initial = [
        {**standards_row(job.prover, section, job.densitometer, 3), **others}
        for section in job.prover.sections()
    ]
    runs = [
        (
            each,
            {
                "Q_{ij}, т/ч": hundredths(each.flow),
                **measured_row(job.prover, run),
                **computed_row(each, {"KF_{ij}, имп/т": six_digits(each.factor)}),
            },
        )
        for run, each in zip(job.runs, result.runs, strict=True)
    ]
    blocks: list[Block] = [
        Facts(
            [
                [
                    ("Место проведения поверки", job.site.station),
                    ("СИКН №", job.site.system),
                    ("Владелец", job.meter.owner),
                ]
            ]
        ),
        instruments(job.meter, job.prover, job.densitometer, job.liquid.on_paper()),
        *grid("Таблица 1 – Исходные данные", initial),
        *run_grid("Таблица 2 – Результаты единичных измерений и вычислений", runs),
        *_water(job, result),
        *exclusions(result.runs),
        *coefficients_grid("Таблица 3", result.ranges),
        *grid("Таблица 4 – Результаты поверки", _results(result)),
        *small(_remarks(job, result)),
    ]
    if result.points:
        blocks.append(factor_plot(result, "Q, т/ч", "KF, имп/т"))
    model = f" модели {job.meter.type}" if job.meter.type else ""
    return Document(
        "ПРОТОКОЛ",
        f"поверки преобразователя массового расхода{model} по МИ 3151-2008",
        blocks,
        landscape=True,
    )


def particulars(job: MassJob, result: MassResult) -> Particulars:
    counted, role = [run for run in job.runs if run.excluded is None], ROLES_ON_PAPER[job.meter.role]
    return Particulars(
        kind="преобразователь массового расхода",
        instrument=job.meter,
        scope=scope(result.points, "т/ч"),
        standards=standards(job.prover, job.densitometer, job.computer),
        influences=influences(
            job.liquid.on_paper(),
            [run.prover_temperature_c for run in counted],
            [run.prover_pressure_mpa for run in counted],
        ),
        conclusion_subject=f"массомер к дальнейшей эксплуатации в качестве {role}",
        admission=f"Преобразователь массового расхода признан годным "
        f"и допущен к применению в качестве {role} "
        f"с пределами относительной погрешности ±{as_given(error_limit(job))} %.",
        reverse=grid("Метрологические характеристики", _results(result)),
        interval_months=job.meter.interval_months,
        # Left blank, since the certificate is a draft until the registry numbers it.
        when_fit=[Facts([[("Выдано свидетельство о поверке от", None), ("№", None)]])],
    )


def _water(job: MassJob, result: MassResult) -> list[Block]:
    """The form has no place for these, but M cannot be recomputed without them."""
    rows = [
        (
            each,
            {
                "W_{ij}, % об.": hundredths(water),
                "β_{ij}·10^{3}, °C^{−1}": fixed(each.expansion_per_c * 1000, 4),
                "γ_{ij}·10^{3}, МПа^{−1}": fixed(each.compressibility_per_mpa * 1000, 4),
            },
        )
        for run, each in zip(job.runs, result.runs, strict=True)
        if (water := job.liquid.water_in(run))
    ]
    return run_grid("Продолжение таблицы 2 – Содержание воды", rows, first=15)


def _results(result: MassResult) -> list[Row]:
    points = [
        {
            "Точка расхода (j)": str(each.point),
            "Q_{j}, т/ч": hundredths(each.flow),
            "KF_{j}, имп/т": six_digits(each.factor),
        }
        for each in result.points
    ]
    whole = [
        {
            "S_{диап}^{KF}, %": percent(each.s_pct),
            "δ_{0}, %": percent(each.zero_pct),
            "KF_{диап}, имп/т": six_digits(each.factor),
            "Θ_{диап}^{KF}, %": percent(each.approximation_pct),
            "ε, %": percent(each.random_pct),
            "Θ_{Σ}, %": percent(each.systematic_pct),
            "δ, %": error(each),
        }
        for each in result.ranges
    ]
    return side_by_side(points, whole)


def _remarks(job: MassJob, result: MassResult) -> list[str]:
    liquid, remarks = job.liquid, run_remarks(job.prover, job.runs, result.runs)
    if liquid.lab_density_kg_m3:
        density, temperature = as_given(liquid.lab_density_kg_m3), as_given(liquid.lab_temperature_c)
        remarks.append(
            f"β и γ нефти вычислены по лабораторной плотности {density} кг/м³ при {temperature} °C."
        )
    if liquid.water_density_kg_m3:
        remarks.append(f"Плотность пластовой воды при 20 °C: {as_given(liquid.water_density_kg_m3)} кг/м³.")
    if job.reading.zero_stability_factor == 1:
        remarks.append("Погрешность стабильности нуля вычислена без множителя 2, как напечатано в источнике.")
    return [*remarks, limits_remark(error_limit(job), scatter_limit(job), job.limits.plain(), "умолчанию")]
