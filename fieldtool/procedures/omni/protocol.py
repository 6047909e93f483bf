"""The protocol: one paper, whose parts are the forms of appendices В, Г and Д."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from fieldtool.errors import InputError
from fieldtool.language import _, written
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.omni import flow_tables, input_tables
from fieldtool.procedures.omni.bench import measurements
from fieldtool.procedures.omni.certificate import scope, standards
from fieldtool.procedures.omni.channels import constant
from fieldtool.procedures.omni.configuration import ALGORITHMS, PRESSURE_UNITS
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.plan import without_signal
from fieldtool.procedures.omni.result import OmniResult
from fieldtool.procedures.papers.document import Block, Column, Document, Facts, Grid, Heading, Paragraph
from fieldtool.procedures.proving.printing import PRODUCTS_ON_PAPER

SOURCES = {
    "keyboard": "введены с клавиатуры",
    "modbus": "считаны из контроллера",
    "simulator": "получены от имитатора",
}
PARTS = (
    ("Входные сигналы (приложение В)", input_tables.tables),
    ("Режим измерения объема, массы продукта (приложение Г)", flow_tables.totals),
    ("Коэффициент преобразования и метер-фактор ПР (приложение Д)", flow_tables.factors),
)


def protocol(job: OmniJob, result: OmniResult) -> Document:
    blocks: list[Block] = [_preamble(job, result)]
    for heading, tables in PARTS:
        if made := tables(job, result):
            blocks += [Heading(heading), *made]
    controller = job.controller
    return Document(
        title="ПРОТОКОЛ",
        subtitle=f"поверки контроллера измерительно-вычислительного {controller.type or 'OMNI ____'}, "
        f"зав. № {controller.serial or '________'}, по ИЦРМ-МП-197-20",
        blocks=[*blocks, *_repeats(job), *_remarks(job)],
        landscape=True,
    )


def _preamble(job: OmniJob, result: OmniResult) -> Facts:
    controller, liquid, readiness = job.controller, job.liquid, job.readiness
    lines: list[list[tuple[str, str | None]]] = [
        [
            ("Место поверки: СИКН №", job.site.system),
            ("ПСП", job.site.station),
            ("Владелец", controller.owner),
        ],
        [
            ("Поверка", "первичная" if controller.primary else "периодическая"),
            ("Схема поверки", str(controller.scheme)),
            ("Алгоритм вычисления", ALGORITHMS[controller.algorithm]),
            ("Единица давления", _(PRESSURE_UNITS[controller.pressure_unit])),
        ],
        [("Объём поверки", scope(job, result))],
        [("Версия ПО", controller.firmware), ("по описанию типа", controller.approved_firmware)],
        [("Условия поверки", "; ".join(job.ambient.in_words()))],
    ]
    lines += [[("Средство поверки", f"{kind} {standard.name()}")] for kind, standard in standards(job)]
    if readiness:
        soak = f"{as_given(readiness.soak_h)} ч" if readiness.soak_h else "не требовалась"
        lines.append([("Выдержка", soak), ("Прогрев", f"{as_given(readiness.warm_up_min)} мин")])
    if liquid:
        density = liquid.base_density_kg_m3
        lines.append(
            [
                ("Продукт", PRODUCTS_ON_PAPER[liquid.product]),
                ("Стандартная температура", f"{as_given(controller.base_temperature_c)} °C"),
                *([("Плотность при ней", f"{as_given(density)} кг/м³")] if density else []),
                ("Давление насыщенных паров", f"{as_given(liquid.vapour_pressure_mpa)} МПа"),
            ]
        )
    return Facts([*lines, *_densitometers(job)])


def _densitometers(job: OmniJob) -> Iterator[list[tuple[str, str | None]]]:
    """An inspector needs the constants to get the density from a period."""
    for number, sensor in enumerate(job.densitometers, 1):
        facts = [
            sensor.kind.capitalize() + (f" № {sensor.serial}" if sensor.serial else ""),
            *(f"{constant(name).label} = {written(value)}" for name, value in sensor.constants.items()),
            f"kρt = {as_given(sensor.temperature_influence_pct_per_c)} %/°C",
            f"kρP = {as_given(sensor.pressure_influence_pct_per_mpa)} %/МПа",
        ]
        name = job.densitometer_name(number)
        yield [
            (
                name[0].upper() + name[1:],
                "; ".join(facts).replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"),
            )
        ]


def _repeats(job: OmniJob) -> list[Block]:
    headings = [Column(name, prose=True) for name in ("Измерение", "Прежний результат", "Причина")]
    rows = [[each.title, each.outcome or "—", each.reason] for each in job.repeats]
    return [Grid("Измерения, исключенные из обработки", headings, rows)] if rows else []


def _remarks(job: OmniJob) -> list[Block]:
    counts = Counter(row.source for _path, row in measurements(job) if row.source)
    remarks = [
        f"Показания {SOURCES.get(source, source)}; измерений: {count}." for source, count in counts.items()
    ]
    rows = [*job.totals, *job.provings, *job.comparisons]
    if any(row.temperature_influence_pct_per_c or row.pressure_influence_pct_per_mpa for row in rows):
        remarks.append("Коэффициенты влияния заданы поверителем по таблицам Б.1 и Б.2, а не вычислены.")
    with suppress(InputError):  # A job that only lists measurements does not say what was wired.
        if names := without_signal(job):
            remarks.append(f"Схема поверки не предусматривала подачи сигнала на: {'; '.join(names)}.")
    return [Paragraph(remark, "small") for remark in remarks]
