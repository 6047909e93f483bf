"""The tables of a period's report, figures 8.8 and 8.9, for the screen and for paper alike."""

from collections.abc import Iterator
from decimal import Decimal

from fieldtool.language import N_, _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.archive.moments import shown
from fieldtool.procedures.archive.period import Period
from fieldtool.procedures.net_mass.calculation import NetMassResult
from fieldtool.procedures.net_mass.job import NetMassJob
from fieldtool.procedures.papers.document import Block, Column, Grid, Paragraph

NOT_APPLICABLE = ""
ROLLOVER_NOTE = N_("A counter passed through zero in this period.")
COUNTERS = {
    "volume_m3": (N_("Volume"), N_("m³"), N_("Volume counter, start"), N_("Volume counter, end")),
    "standard_volume_m3": (
        N_("Standard volume"),
        N_("m³"),
        N_("Standard volume, start"),
        N_("Standard volume, end"),
    ),
    "mass_t": (N_("Gross mass"), N_("t"), N_("Mass counter, start"), N_("Mass counter, end")),
}
MEANS = {
    "temperature_c": (N_("Mean temperature"), "°C", 1),
    "pressure_mpa": (N_("Mean pressure"), N_("MPa"), 2),
    "density_kg_m3": (N_("Mean density"), N_("kg/m³"), 1),
}
DENSITY_SOURCES = {
    "densitometer": N_("Density is the densitometer's."),
    "laboratory": N_("Density is the laboratory's."),
}
WATER_SOURCES = {"analyser": N_("Water is the analyser's."), "laboratory": N_("Water is the laboratory's.")}


def review(job: NetMassJob, result: NetMassResult) -> list[Block]:
    """An unknown net mass does not come first: the archive's own figures do."""
    net = net_blocks(job, result)
    if not job.period:
        return net
    span = Paragraph(f"{shown(job.period.start)} – {shown(job.period.end)}", "strong")
    archive = archive_blocks(job.period, result, lines_abreast=2)
    return [span, *archive, *net] if result.net_t is None else [span, *net, *archive]


def archive_blocks(period: Period, result: NetMassResult, lines_abreast: int) -> list[Block]:
    """The system and its first lines; more lines go on in further tables."""
    columns = [Column(_("System")), *(Column(_("Line {line}", line=each.line)) for each in period.lines)]
    columns.append(Column(_("Loop")))
    rows, blocks = list(_archive_rows(period, result)), []
    for first in range(0, len(columns), lines_abreast + 2):
        part = slice(first, first + lines_abreast + 2)
        cells = [[_(label), _(unit), *values[part]] for label, unit, values in rows if any(values[part])]
        blocks.append(Grid("", [Column(_("Quantity"), prose=True), Column(_("Unit")), *columns[part]], cells))
    return [*blocks, *(Paragraph(note, "small") for note in _archive_notes(period))]


def _archive_rows(period: Period, result: NetMassResult) -> Iterator[tuple[str, str, list[str]]]:
    system, streams = period.system, [period.system, *period.lines]
    no_lines = [NOT_APPLICABLE] * len(period.lines)

    for amount, (label, unit, _opening, _closing) in COUNTERS.items():
        yield label, unit, [*(fixed(each.measured(amount), 3) for each in streams), NOT_APPLICABLE]
    for amount, (_label, unit, opening, closing) in COUNTERS.items():
        rollover = period.rollovers.get(amount)
        yield opening, unit, [*(fixed(each.opening(amount, rollover), 3) for each in streams), NOT_APPLICABLE]
        yield closing, unit, [*(fixed(each.closing(amount), 3) for each in streams), NOT_APPLICABLE]
    for name, (label, unit, places) in MEANS.items():
        values = [*(getattr(each, name) for each in streams), getattr(system, f"loop_{name}")]
        yield label, unit, [fixed(value, places) for value in values]
    for label, density in (
        (N_("Density at 20 °C"), result.density_20_kg_m3),
        (N_("Density at 15 °C"), result.density_15_kg_m3),
    ):
        yield label, N_("kg/m³"), [fixed(density, 1), *no_lines, NOT_APPLICABLE]
    for label, unit, value, places in (
        (N_("Mean volume flow"), N_("m³/h"), system.loop_flow_m3_h, 1),
        (N_("Water by volume"), "%", system.water_pct, 2),
        (N_("Viscosity"), N_("cSt"), system.viscosity_cst, 1),
    ):
        yield label, unit, [NOT_APPLICABLE, *no_lines, fixed(value, places)]


def _archive_notes(period: Period) -> Iterator[str]:
    if has_rolled_over(period):
        yield _(ROLLOVER_NOTE)
    if period.disbelieved:
        yield _("Implausible values in the archive, left out: {values}.", values=period.disbelieved)


def has_rolled_over(period: Period) -> bool:
    return any(
        (total := stream.closing(amount)) is not None and total < (stream.measured(amount) or 0)
        for stream in (period.system, *period.lines)
        for amount in COUNTERS
    )


def net_blocks(job: NetMassJob, result: NetMassResult) -> list[Block]:
    density = N_("kg/m³")
    figures = (
        (N_("Density at 15 °C"), density, result.density_15_kg_m3, 1),
        (N_("Density at 20 °C"), density, result.density_20_kg_m3, 1),
        (N_("Density at the meters"), density, result.line_density_kg_m3, 1),
        (N_("Density of the water at 20 °C"), density, job.liquid.water_density_kg_m3, 1),
        (N_("Volume at 15 °C"), N_("m³"), result.volume_15_m3, 3),
        (N_("Gross mass"), N_("t"), result.gross_t, 3),
        (N_("Water by volume"), "%", result.water_volume_pct, 2),
        (N_("Water by mass"), "%", result.water_mass_pct, 4),
        (N_("Chloride salts by mass"), "%", result.salts_mass_pct, 4),
        (N_("Solids by mass"), "%", job.quality.solids_pct, 4),
        (N_("Ballast in all"), "%", result.ballast_pct, 4),
        (N_("Mass of ballast"), N_("t"), result.ballast_t, 3),
        (N_("Net mass"), N_("t"), result.net_t, 3),
    )
    sources = (DENSITY_SOURCES.get(result.density_source or ""), WATER_SOURCES.get(result.water_source or ""))
    notes = [*map(_, filter(None, sources)), *rounding_note(result), _("A dash is a missing value.")]
    return [
        Grid(
            _("Quality and net mass"),
            [Column(_("Quantity"), prose=True), Column(_("Unit")), Column(_("Value"))],
            [[_(label), _(unit), fixed(value, places)] for label, unit, value, places in figures],
        ),
        Paragraph(" ".join(notes), "small"),
    ]


def rounding_note(result: NetMassResult) -> list[str]:
    """For whoever subtracts the printed figures and finds a kilogram astray."""
    if result.net_t is None:
        return []
    masses = (result.gross_t, result.ballast_t, result.net_t)
    gross, ballast, net = (Decimal(fixed(mass, 3).replace(",", ".")) for mass in masses)
    note = _("Each mass is rounded by itself, so gross less ballast differs from net by 1 kg.")
    return [] if gross - ballast == net else [note]


def sample_blocks(period: Period) -> list[Block]:
    """A record as it was read, with nothing worked out, to compare with the flow computer's own report."""
    span = Paragraph(f"{shown(period.start)} – {shown(period.end)}", "strong")
    return [span, *archive_blocks(period, NetMassResult(), lines_abreast=2)]
