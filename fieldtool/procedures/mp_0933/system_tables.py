"""The tables that the protocol adds to its form: software, components and the errors in mass."""

from fieldtool.fields import fields_of
from fieldtool.language import _
from fieldtool.metrology.rounding import MISSING, as_given, beside_limit, fixed
from fieldtool.procedures.mp_0933.calculation import SystemResult
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.mp_0933.quality import Quality
from fieldtool.procedures.mp_0933.system import COMPONENTS, Software
from fieldtool.procedures.papers.document import Block, Column, Grid
from fieldtool.procedures.proving.printing import day, grid, small


def software(job: SystemJob) -> list[Block]:
    rows = [
        [_(fields_of(Software)[each.name].spec.label), each.approved, each.found]
        for each in job.identifiers()
    ]
    headings = [
        Column(heading, prose=True) for heading in ("Идентификационные данные", "По описанию типа", "Считано")
    ]
    return [Grid("Подтверждение соответствия ПО (6.2)", headings, rows)] if rows else []


def components(job: SystemJob) -> list[Block]:
    rows = [
        [
            _(COMPONENTS[each.kind]),
            each.type,
            each.serial,
            each.certificate or MISSING,
            day(each.valid_until) or "не поверено",
        ]
        for each in job.components.instruments
    ]
    headings = [
        Column(heading, prose=True)
        for heading in ("СИ", "Тип", "Зав. №", "Свидетельство", "Действительно до")
    ]
    return [Grid("Средства измерений, входящие в состав СИКН (6.4.2)", headings, rows)] if rows else []


def _analyses(quality: Quality) -> str:
    """What an inspector needs to recompute (40) to (44)."""
    given = {name: as_given(value) for name, value in quality if isinstance(value, float | int)}
    water = (
        "в лаборатории: R = {water_reproducibility_pct} %, r = {water_repeatability_pct} %"
        if quality.water_source == "laboratory"
        else "по поточному влагомеру: φ = {water_volume_pct} %, Δφ = {analyser_error_pct} %, "
        "плотность воды {water_density_kg_m3} кг/м³, нефти {analyser_density_kg_m3} кг/м³"
    )
    return (
        f"Массовая доля воды определена {water}. "
        "Хлористые соли: {salts_mg_dm3} мг/дм³ при плотности нефти {density_kg_m3} кг/м³, "
        "R = {salts_reproducibility_mg_dm3} мг/дм³, r = {salts_repeatability_mg_dm3} мг/дм³. "
        "Механические примеси: R = {solids_reproducibility_pct} %, r = {solids_repeatability_pct} %."
    ).format_map(given)


def mass_errors(job: SystemJob, result: SystemResult) -> list[Block]:
    if result.gross_error_pct is None:
        return []
    limits = job.limits()
    row = {
        "δM_{Б}, %": beside_limit(result.gross_error_pct, limits.gross_limit_pct, 3),
        "Предел δM_{Б}, %": as_given(limits.gross_limit_pct),
    }
    remarks = []
    if job.quality:
        for index, share in zip(("В", "ХС", "МП"), job.quality.shares().values(), strict=True):
            row |= {f"W_{{{index}}}, %": fixed(share.value, 4), f"ΔW_{{{index}}}, %": fixed(share.error, 4)}
        row |= {
            "δM_{Н}, %": beside_limit(result.net_error_pct, limits.net_limit_pct, 3),
            "Предел δM_{Н}, %": as_given(limits.net_limit_pct),
        }
        remarks.append(_analyses(job.quality))
    return [
        *grid("Относительная погрешность измерений массы брутто и нетто нефти (6.4.3, 6.4.4)", [row]),
        *small(remarks),
    ]
