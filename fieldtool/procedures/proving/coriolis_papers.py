"""The parts of the protocol that МИ 3151 and МП 0933 print alike."""

from fieldtool.metrology.rounding import MISSING, as_given
from fieldtool.procedures.papers.document import Facts
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.proving.coriolis import Densitometer, MassRun, MassRunResult, Passport, PipeProver
from fieldtool.procedures.proving.figures import hundredths, percent, pulse_count, six_digits
from fieldtool.procedures.proving.printing import Row, day, scientific, under
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER, Section
from fieldtool.procedures.proving.tables import Computer


def instruments(meter: Passport, prover: PipeProver, densitometer: Densitometer, liquid: str) -> Facts:
    return Facts(
        [
            [
                ("Массомер: сенсор", meter.type),
                ("Ду, мм", str(meter.diameter_mm or "")),
                ("Зав. №", meter.serial),
            ],
            [("ПЭП", meter.transmitter_type), ("Зав. №", meter.transmitter_serial)],
            [("ИЛ №", meter.line), ("Рабочая жидкость", liquid)],
            [
                ("Средства поверки: ТПУ типа", prover.type),
                ("Разряд", str(prover.grade or "")),
                ("Зав. №", prover.serial),
                ("Дата поверки", day(prover.verified_on)),
            ],
            [
                ("Поточный ПП типа", densitometer.type),
                ("Зав. №", densitometer.serial),
                ("Дата поверки", day(densitometer.verified_on)),
            ],
        ]
    )


def standards_row(prover: PipeProver, section: Section, densitometer: Densitometer, error_column: int) -> Row:
    """The two forms differ in where δ_ТПУ stands."""
    cells = [
        ("Детекторы", section.detectors or MISSING),
        ("V_{0}^{ТПУ}, м³", six_digits(section.volume_m3)),
        ("D, мм", as_given(prover.diameter_mm)),
        ("s, мм", as_given(prover.wall_mm)),
        ("E, МПа", as_given(prover.elasticity_mpa)),
        ("α_{t}, °C^{−1}", scientific(prover.expansion_per_c)),
        ("Δt_{ТПУ}, °C", hundredths(prover.temperature_error_c)),
    ]
    cells.insert(error_column - 1, ("δ_{ТПУ}, %", percent(prover.error_pct)))
    of_densitometer = {
        "δ_{ПП}, %": percent(densitometer.error_pct),
        "Δt_{ПП}, °C": hundredths(densitometer.temperature_error_c),
    }
    return under("Трубопоршневой поверочной установки (ТПУ)", dict(cells)) | under("ПП", of_densitometer)


def measured_row(prover: PipeProver, run: MassRun) -> Row:
    by_prover = {
        "Детекторы": run.detectors or prover.detectors or MISSING,
        "T_{ij}, с": hundredths(run.time_s),
        "t_{ij}^{ТПУ}, °C": hundredths(run.prover_temperature_c),
        "P_{ij}^{ТПУ}, МПа": hundredths(run.prover_pressure_mpa),
    }
    headings = ("ρ_{ij}^{ПП}, кг/м³", "t_{ij}^{ПП}, °C", "P_{ij}^{ПП}, МПа")
    by_densitometer = dict(zip(headings, map(hundredths, run.densitometer()), strict=True))
    return (
        under("по ТПУ", by_prover)
        | under("по ПП", by_densitometer)
        | {"по СРМ|N_{ij}, имп": pulse_count(run.pulses)}
    )


def computed_row(run: MassRunResult, factors: Row) -> Row:
    cells = {
        "V_{пр ij}^{ТПУ}, м³": six_digits(run.volume_m3),
        "ρ_{пр ij}^{ПП}, кг/м³": hundredths(run.density_kg_m3),
        "M_{ij}^{рэ}, т": six_digits(run.reference),
    }
    return under("Результаты вычислений", {**cells, **factors})


def standards(
    prover: PipeProver, densitometer: Densitometer, computer: Computer
) -> list[tuple[str, Standard]]:
    return [
        (KINDS_ON_PAPER["pipe"], prover),
        ("поточный преобразователь плотности", densitometer),
        ("УОИ", computer),
    ]
