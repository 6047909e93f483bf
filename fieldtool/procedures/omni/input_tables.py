"""Appendix В. It has no form for density, although 8.3.2 sends it there; table В.3 is ours."""

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import OmniResult
from fieldtool.procedures.omni.review import error, limit
from fieldtool.procedures.papers.document import Block, Column, Grid, columns
from fieldtool.procedures.steps.bench import SIGNAL_UNITS

CHANNEL = Column("Канал", prose=True)


def tables(job: OmniJob, result: OmniResult) -> list[Block]:
    return [grid for grid in (*_analog(job, result), _density(job, result)) if grid.rows]


def _analog(job: OmniJob, result: OmniResult) -> tuple[Grid, Grid]:
    signals, values = [], []
    for number, channel in enumerate(job.analog, 1):
        signal_unit, unit = _(SIGNAL_UNITS[channel.signal]), _(job.unit_of(channel.role))
        for index in range(1, len(channel.readings) + 1):
            if not (checks := result.by_path.get(f"analog.{number}.{index}")):
                continue
            signal, value = checks["signal"], checks["value"]
            opening = [job.channel_name(number), f"{as_given(signal.expected)} {signal_unit}"]
            signals.append([*opening, f"{fixed(signal.read, 4)} {signal_unit}", error(signal), limit(signal)])
            span = f"{as_given(channel.low)} … {as_given(channel.high)} {unit}".replace(
                " ", "\N{NO-BREAK SPACE}"
            )
            figures = fixed(value.expected, 4), fixed(value.read, 4), error(value), limit(value)
            values.append([*opening, span, *figures, fixed(value.read - value.expected, 4), value.section])
    judged = ("Полученная приведенная погрешность, %", "Пределы допускаемой погрешности, %")
    applied = "Значение, задаваемое с УПВА-Т или калибратора"
    return (
        Grid(
            "Таблица В.1 – Определение приведенной погрешности измерений "
            "входных аналоговых сигналов (8.3.1.1)",
            [CHANNEL, *columns(applied, "Значение, измеренное контроллером", *judged)],
            signals,
        ),
        Grid(
            "Таблица В.2 – Определение приведенной погрешности преобразований входных аналоговых сигналов "
            "в значения температуры, давления, объемной доли воды, вязкости",
            [
                CHANNEL,
                *columns(applied, "Диапазон", "Расчетное значение", "Значение, измеренное контроллером"),
                *columns(*judged, "Абсолютная погрешность", "Пункт"),
            ],
            values,
        ),
    )


def _density(job: OmniJob, result: OmniResult) -> Grid:
    rows = [
        [
            f"{job.densitometer_name(number)}, {sensor.kind.capitalize()}"
            + (f" № {sensor.serial}" if sensor.serial else ""),
            *map(as_given, (reading.period_us, reading.temperature_c)),
            fixed(job.as_displayed(reading.pressure_mpa), 3),
            *(
                fixed(figure, 4)
                for figure in (check.expected, check.read, check.deviation_pct, check.analog_pct)
            ),
            error(check),
            limit(check),
        ]
        for number, sensor in enumerate(job.densitometers, 1)
        for index, reading in enumerate(sensor.readings, 1)
        for check in result.by_path.get(f"densitometers.{number}.{index}", {}).values()
    ]
    headings = columns(
        *("T, мкс", "t_{ПП}, °C", f"P_{{ПП}}, {_(job.unit_of('pressure'))}", "ρ_{р}, кг/м³", "ρ, кг/м³"),
        *("δ′_{ρ}, %", "δ_{ρA}, %", "δ_{ρ}, %", "Пределы, %"),
    )
    caption = "Таблица В.3 – Определение погрешности преобразований периода в значение плотности (8.3.2)"
    return Grid(caption, [CHANNEL, *headings], rows)
