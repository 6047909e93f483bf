"""The papers of a period: its report, the quality passport and the acceptance act."""

from datetime import datetime

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.net_mass.calculation import NetMassResult
from fieldtool.procedures.net_mass.job import NetMassJob, Passport
from fieldtool.procedures.net_mass.tables import ROLLOVER_NOTE, archive_blocks, net_blocks, rounding_note
from fieldtool.procedures.net_mass.words import tonnes_in_words
from fieldtool.procedures.papers.document import (
    Block,
    Column,
    Document,
    Facts,
    Grid,
    Marked,
    Paragraph,
    Together,
)
from fieldtool.procedures.particulars import Instrument, Particulars

TITLES = {"two-hour": "ОПЕРАТИВНЫЙ ОТЧЁТ", "shift": "СМЕННЫЙ ОТЧЁТ", "daily": "СУТОЧНЫЙ ОТЧЁТ"}
MM_HG_PER_KPA = 7.50062
BY_THE_SYSTEM, BLANK = "МИ на СИКН", "______"
MISSING_NOTE = Paragraph("Прочерк означает, что значения нет.", "small")


def report(job: NetMassJob, result: NetMassResult) -> Document:
    """Figures 8.8 and 8.9."""
    period = job.period
    start, end = (period.start, period.end) if period else _sampling(job)
    passport = [[("Паспорт качества", _passport_name(job.passport))]] if job.passport else []
    blocks: list[Block] = [
        Facts([[("Начало периода", _moment(start)), ("Окончание периода", _moment(end))], *passport]),
        *(archive_blocks(period, result, lines_abreast=4) if period else []),
    ]
    is_gross_only = period and period.kind == "two-hour" and not job.passport
    return Document(
        TITLES[period.kind] if period else "РАСЧЁТ МАССЫ НЕТТО",
        ", ".join(filter(None, (job.site.system and f"СИКН № {job.site.system}", job.site.station))),
        blocks + ([MISSING_NOTE] if is_gross_only else net_blocks(job, result)),
    )


def annexes(job: NetMassJob, result: NetMassResult) -> dict[str, Document]:
    """Nothing can be handed over without a net mass."""
    if not job.passport:
        return {}
    act = {} if result.net_t is None else {"act": _act(job, job.passport, result, result.net_t)}
    return {"passport": _passport(job, job.passport, result)} | act


def particulars(job: NetMassJob, result: NetMassResult) -> Particulars:
    return Particulars(
        kind="система измерений количества и показателей качества",
        instrument=Instrument(type="СИКН", serial=job.site.system),
        scope=f"{shown(job.period.start)} – {shown(job.period.end)}" if job.period else "",
        standards=[],
        influences=[],
        conclusion_subject="",
        admission="",
        reverse=[],
        interval_months=0,
    )


def _passport(job: NetMassJob, passport: Passport, result: NetMassResult) -> Document:
    """Figure 8.3, and the three traces of figure 8.2 that its page cuts off. It names no method for two."""
    line, quality, parties, (start, end) = job.line, job.quality, job.parties, _sampling(job)
    vapour = quality.vapour_pressure_kpa
    by_density = BY_THE_SYSTEM if result.density_source == "densitometer" else "лаборатория"
    by_water = "поточный влагомер" if result.water_source == "analyser" else "ГОСТ 2477"
    rows = [
        ("Температура при условиях измерений, °C", BY_THE_SYSTEM, fixed(line.meter_temperature_c, 1)),
        ("Давление при условиях измерений, МПа", BY_THE_SYSTEM, fixed(line.meter_pressure_mpa, 2)),
        ("Плотность при условиях измерений, кг/м³", by_density, fixed(result.line_density_kg_m3, 1)),
        ("Плотность при 20 °C, кг/м³", by_density, fixed(result.density_20_kg_m3, 1)),
        ("Плотность при 15 °C, кг/м³", by_density, fixed(result.density_15_kg_m3, 1)),
        ("Массовая доля воды, %", by_water, fixed(result.water_mass_pct, 2)),
        ("Массовая концентрация хлористых солей, мг/дм³", "ГОСТ 21534", as_given(quality.salts_mg_dm3)),
        ("Массовая доля хлористых солей, %", "ГОСТ 21534", fixed(result.salts_mass_pct, 4)),
        ("Массовая доля механических примесей, %", "ГОСТ 6370", fixed(quality.solids_pct, 4)),
        ("Массовая доля серы, %", "ГОСТ Р 51947", as_given(quality.sulphur_pct)),
        ("Давление насыщенных паров, кПа", "ГОСТ 1756", as_given(vapour)),
        ("Давление насыщенных паров, мм рт. ст.", "ГОСТ 1756", fixed(vapour and vapour * MM_HG_PER_KPA, 0)),
        ("Выход фракций при температуре до 200 °C, %", "ГОСТ 2177", as_given(quality.yield_200_pct)),
        ("Выход фракций при температуре до 300 °C, %", "ГОСТ 2177", as_given(quality.yield_300_pct)),
        ("Массовая доля парафина, %", "ГОСТ 11851", as_given(quality.paraffin_pct)),
        (_in_ppm("сероводорода"), "ГОСТ Р 50802", as_given(quality.hydrogen_sulphide_ppm)),
        (_in_ppm("метил- и этилмеркаптанов в сумме"), "", as_given(quality.mercaptans_ppm)),
        (_in_ppm("органических хлоридов"), "", as_given(quality.organic_chlorides_ppm)),
        ("Плотность воды при 20 °C, кг/м³", "", as_given(job.liquid.water_density_kg_m3)),
        ("Плотность газа при 20 °C, кг/м³", "", as_given(job.liquid.gas_density_kg_m3)),
    ]
    heading: list[list[tuple[str, str | None]]] = [
        [("Пункт приёма-сдачи", job.site.station), ("СИКН №", job.site.system)],
        [("Лаборатория предприятия", parties.laboratory)],
        [("Номер аттестата аккредитации", parties.accreditation)],
        [("Резервуар (мера вместимости)", passport.tank)],
        [("Дата и время отбора пробы: с", _moment(start)), ("по", _moment(end))],
    ]
    columns = [Column("№"), Column("Наименование показателя", prose=True), Column("Метод испытаний")]
    signatories = (("Инженер лаборатории", parties.engineer), ("Лаборант", parties.analyst))
    return Document(
        f"ПАСПОРТ КАЧЕСТВА {_product(job)}",
        _passport_name(passport),
        [
            Facts(heading),
            Grid(
                "",
                [*columns, Column("Результат испытаний")],
                [
                    [str(number), name, method.replace(" ", "\N{NO-BREAK SPACE}"), value]
                    for number, (name, method, value) in enumerate(rows, 1)
                ],
            ),
            MISSING_NOTE,
            Together([Facts([[person, ("Подпись", None)] for person in signatories])]),
        ],
    )


def _act(job: NetMassJob, passport: Passport, result: NetMassResult, net_t: float) -> Document:
    line, parties, period = job.line, job.parties, job.period
    start, end = (period.start, period.end) if period else _sampling(job)
    amount, unit = ("mass_t", "т") if line.mass_t is not None else ("volume_m3", "м³")
    opening = period.system.opening(amount, period.rollovers.get(amount)) if period else None
    closing_total = period.system.closing(amount) if period else None
    rows = [
        ("Показание счётчика на начало периода", unit, fixed(opening, 3)),
        ("Показание счётчика на конец периода", unit, fixed(closing_total, 3)),
        ("Измерено за период", unit, fixed(getattr(line, amount), 3)),
        ("Температура при условиях измерений", "°C", fixed(line.meter_temperature_c, 1)),
        ("Давление при условиях измерений", "МПа", fixed(line.meter_pressure_mpa, 2)),
        ("Плотность при условиях измерений", "кг/м³", fixed(result.line_density_kg_m3, 1)),
        ("Масса брутто", "т", fixed(result.gross_t, 3)),
        ("Массовая доля воды", "%", fixed(result.water_mass_pct, 4)),
        ("Массовая доля хлористых солей", "%", fixed(result.salts_mass_pct, 4)),
        ("Массовая доля механических примесей", "%", fixed(job.quality.solids_pct, 4)),
        ("Массовая доля балласта, всего", "%", fixed(result.ballast_pct, 4)),
        ("Массовая доля серы", "%", as_given(job.quality.sulphur_pct)),
        ("Масса балласта", "т", fixed(result.ballast_t, 3)),
        ("Масса нетто", "т", fixed(net_t, 3)),
    ]
    heading: list[list[tuple[str, str | None]]] = [
        [("Пункт приёма-сдачи", job.site.station), ("СИКН №", job.site.system)],
        [("Сдающая сторона", parties.supplier)],
        [("Принимающая сторона", parties.receiver)],
        [("Договор", parties.contract), ("Паспорт качества", _passport_name(passport))],
        [("Период: с", _moment(start)), ("по", _moment(end))],
    ]
    closing: list[list[tuple[str, str | None]]] = [
        [("Масса нетто прописью", tonnes_in_words(net_t))],
        [("Сдал", parties.supplier_agent), ("Подпись", None)],
        [("Принял", parties.receiver_agent), ("Подпись", None)],
    ]
    columns = [Column("Показатель", prose=True), Column("Ед. изм."), Column("Значение")]
    has_rolled_over = opening is not None and closing_total is not None and closing_total < opening
    notes = [*([_(ROLLOVER_NOTE)] if has_rolled_over else []), *rounding_note(result), MISSING_NOTE.text]
    return Document(
        f"АКТ ПРИЁМА-СДАЧИ {_product(job)}",
        f"№ {passport.act_number or BLANK} от {_day(passport)}",
        [
            Facts(heading),
            Grid("", columns, rows),
            Paragraph(" ".join(notes), "small"),
            Together([Facts(closing)]),
        ],
    )


def _in_ppm(substance: str) -> Marked:
    return Marked(f"Массовая доля {substance}, млн^{{-1}} (ppm)")


def _product(job: NetMassJob) -> str:
    return "НЕФТИ" if job.liquid.product == "crude" else "НЕФТЕПРОДУКТА"


def _sampling(job: NetMassJob) -> tuple[datetime | None, datetime | None]:
    passport = job.passport or Passport()
    start, end = (job.period.start, job.period.end) if job.period else (None, None)
    return passport.sampled_from or start, passport.sampled_to or end


def _moment(moment: datetime | None) -> str | None:
    return shown(moment) if moment else None


def _day(passport: Passport) -> str:
    return f"{passport.issued_on:%d.%m.%Y}" if passport.issued_on else BLANK


def _passport_name(passport: Passport) -> str:
    return f"№ {passport.number or BLANK} от {_day(passport)}"
