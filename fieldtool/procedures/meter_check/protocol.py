"""The protocol of a meter check: figure 8.13, with the units that its headings misprint put right."""

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, beside_limit, fixed
from fieldtool.procedures.meter_check.calculation import CheckResult
from fieldtool.procedures.meter_check.job import CheckJob
from fieldtool.procedures.meter_check.review import UNITS, mean_line
from fieldtool.procedures.papers.document import Block, Document, Facts, Grid, Paragraph, columns
from fieldtool.procedures.particulars import Particulars, Standard
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER

Line = list[tuple[str, str | None]]


def protocol(job: CheckJob, result: CheckResult) -> Document:
    limit = f"Пределы допускаемого отклонения в каждом измерении: ±{as_given(result.limit_pct)} %."
    blocks: list[Block] = [
        Facts(_heading(job)),
        _results(job, result),
        *(
            Paragraph(f"Измерение {run.run} исключено: {run.excluded}", "small")
            for run in result.runs
            if run.excluded
        ),
        *(_inputs(job) if job.needs_liquid else []),
        Paragraph(f"{limit} {mean_line(result) if result.counted() else ''}"),
    ]
    return Document("ПРОТОКОЛ", f"КМХ рабочего ПР по {'ПУ' if job.prover else 'контрольному ПР'}", blocks)


def particulars(job: CheckJob, result: CheckResult) -> Particulars:
    standard: tuple[str, Standard] = (
        (KINDS_ON_PAPER[job.prover.kind], job.prover) if job.prover else ("контрольный ПР", job.control)
    )
    return Particulars(
        kind=f"преобразователь {'массового' if result.quantity == 'mass' else 'объёмного'} расхода",
        instrument=job.meter,
        scope=f"КМХ при расходе {fixed(result.flow, 1)} {_(UNITS[result.quantity][1])}",
        standards=[standard],
        influences=job.ambient.in_words(),
        conclusion_subject="рабочий ПР к дальнейшей эксплуатации",
        admission="",
        reverse=[],
        interval_months=job.method.interval_months,
    )


def _heading(job: CheckJob) -> list[Line]:
    meter, standard = job.meter, job.prover or job.control
    lines: Line = [("Рабочая ИЛ №", str(meter.line or ""))]
    if not job.prover:
        lines.append(("Контрольная ИЛ №", str(job.control.line or "")))
    valid_until = f"{standard.valid_until:%d.%m.%Y}" if standard.valid_until else None
    return [
        [("Место проведения контроля МХ", job.site.station), ("СИКН №", job.site.system)],
        lines,
        [("Тип рабочего ПР", meter.type), ("Заводской №", meter.serial)],
        [
            ("Тип ПУ" if job.prover else "Тип контрольного ПР", standard.type),
            ("Заводской №", standard.serial),
        ],
        [("Его свидетельство о поверке №", standard.certificate), ("действительно до", valid_until)],
    ]


def _results(job: CheckJob, result: CheckResult) -> Grid:
    unit, flow_unit = map(_, UNITS[result.quantity])
    amount, standard = "Масса" if result.quantity == "mass" else "Объём", "ПУ" if job.prover else "КР"
    headings = columns(
        "№ изм.",
        f"Расход {standard}, {flow_unit}",
        *(
            f"{name} {place}, {of}"
            for place in ("РР", standard)
            for name, of in (("Темп.", "°C"), ("Давл.", "МПа"))
        ),
        f"{amount} РР, {unit}",
        f"{amount} {standard}{' при условиях РР' if result.quantity == 'volume' else ''}, {unit}",
        "δ_{j}, %",
    )
    conditions = [
        f"{place}_{name}"
        for place in ("meter", job.method.against)
        for name in ("temperature_c", "pressure_mpa")
    ]
    rows = [
        [
            str(run.run),
            fixed(run.flow, 3),
            *(fixed(getattr(given, name), 2) for name in conditions),
            fixed(run.measured, 6),
            fixed(run.reference, 6),
            beside_limit(run.error_pct, result.limit_pct, 3),
        ]
        for given, run in zip(job.runs, result.runs, strict=True)
    ]
    return Grid(
        "РЕЗУЛЬТАТЫ ИЗМЕРЕНИЙ", headings, rows, frozenset(run.run - 1 for run in result.runs if run.excluded)
    )


def _inputs(job: CheckJob) -> list[Block]:
    """What an inspector needs in order to redo the reduction."""
    shown = {
        "time_s": "T, с",
        "pulses": "N, имп",
        "control_volume_m3": "Объём КР, м³",
        "rod_temperature_c": "t_{ст}, °C",
        "density_kg_m3": "ρ_{ПП}, кг/м³",
        "densitometer_temperature_c": "t_{ПП}, °C",
        "densitometer_pressure_mpa": "P_{ПП}, МПа",
    }
    names = [name for name in shown if name in job.run_fields()]
    rows = [
        [str(number), *(as_given(getattr(run, name)) for name in names)]
        for number, run in enumerate(job.runs, 1)
    ]
    blocks: list[Block] = [
        Grid("Исходные данные для приведения", columns("№ изм.", *map(shown.__getitem__, names)), rows)
    ]
    if job.liquid:
        blocks.append(Paragraph(f"Рабочая жидкость: {job.liquid.on_paper()}."))
    if job.liquid and job.liquid.lab_density_kg_m3:
        density, temperature = as_given(job.liquid.lab_density_kg_m3), as_given(job.liquid.lab_temperature_c)
        blocks.append(Paragraph(f"Плотность по данным лаборатории: {density} кг/м³ при {temperature} °C."))
    if prover := job.prover:
        constants = {
            "V0 = {} м³": prover.volume_m3,
            "t0 = {} °C": prover.base_temperature_c,
            "D = {} мм": prover.diameter_mm,
            "S = {} мм": prover.wall_mm,
            "E = {} МПа": prover.elasticity_mpa,
            "α = {} 1/°C": prover.expansion_per_c,
            "α цилиндра = {} 1/°C": prover.area_expansion_per_c,
            "α стержня = {} 1/°C": prover.rod_expansion_per_c,
            "K рабочего ПР = {}": job.meter.k_factor,
        }
        given = "; ".join(
            text.format(as_given(value)) for text, value in constants.items() if value is not None
        )
        blocks.append(Paragraph(f"ПУ: {given}."))
    return blocks
