"""The result as the verifier reads it before signing: each figure with its clause and its terms."""

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed, significant
from fieldtool.procedures.mi_1974 import figures
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.result import CommonTerms, TurbineRange, TurbineResult
from fieldtool.procedures.mi_1974.study import study
from fieldtool.procedures.papers.document import Block, Grid, Heading, Paragraph, columns
from fieldtool.procedures.proving.figures import error, hundredths, percent, six_digits, span
from fieldtool.procedures.proving.outlook import outlook
from fieldtool.procedures.proving.review import errors, root, systematic_terms, total_terms, working

# The formulas that give K, Θ_A, Θ_Σ, ε and δ.
FORMULAS = {
    "points": ("(11)", "", "(17)", "(24)", "(27)"),
    "constant": ("(14)", "(21)", "(18)", "(25)", "(28)"),
    "subranges": ("(15)", "(22)", "(19)", "(26)", "(29)"),
    "piecewise": ("", "(23)", "(19)", "(26)", "(29)"),
    "polynomial": ("", "(23)", "(19)", "(26)", "(29)"),
    "parabolas": ("", "7.4.5", "(19)", "(26)", "(29)"),
}


def review(job: TurbineJob, result: TurbineResult) -> list[Block]:
    blocks: list[Block] = []
    if result.ranges:
        blocks.append(errors(result.ranges, "m³/h", "7.6"))
    if result.verdict == "fit":
        blocks += _settings(job, result)
    if what_if := study(job, result):
        blocks += outlook(what_if)
    if result.points:
        blocks.append(_points(result))
    if result.terms and result.ranges:
        blocks += [Heading(_("Where the figures come from")), _common_terms(job, result, result.terms)]
        blocks += [_derivation(job, result, each) for each in result.ranges]
    return blocks


def _settings(job: TurbineJob, result: TurbineResult) -> list[Block]:
    """8.8."""
    caption, curve, ranges = (
        _("Enter in the flow computer (8.8)"),
        job.meter.curve,
        result.ranges_as("working"),
    )
    flow, factor = _("Q, m³/h"), _("K, pulses/m³")
    blocks: list[Block] = []
    if curve in ("constant", "subranges"):
        blocks.append(
            Grid(caption, columns(flow, factor), [[span(each), six_digits(each.factor)] for each in ranges])
        )
    if curve == "parabolas":
        rows = [figures.parabola_row(each.parabola) for each in ranges if each.parabola]
        ends = [fixed(each.parabola.ratio_max, 3) for each in ranges[:-1] if each.parabola]
        boundaries = "; ".join((ends + ends[-1:] * 2)[:3])
        blocks.append(Grid(caption, columns("f/ν min", "f/ν max", "A", "B", "C"), rows))
        blocks.append(
            Paragraph(_("For a computer that takes three boundaries: {values} (7.3.4).", values=boundaries))
        )
    if curve in ("piecewise", "polynomial") or job.meter.role != "working":
        rows = [
            [
                hundredths(each.flow),
                hundredths(each.frequency_hz),
                fixed(each.frequency_ratio, 3),
                six_digits(each.factor),
            ]
            for each in result.points
        ]
        caption = _("Enter for use as a control meter (8.8)") if blocks else caption
        blocks.append(Grid(caption, columns(flow, _("f, Hz"), _("f/ν, Hz/cSt"), factor), rows))
    return blocks


def _points(result: TurbineResult) -> Grid:
    rows = [
        [
            str(point.point),
            str(point.runs),
            hundredths(point.flow),
            six_digits(point.factor),
            figures.scatter(point),
            fixed(point.student, 3),
            percent(point.random_pct),
        ]
        for point in result.points
    ]
    headings = (_("Point"), "n", _("Q, m³/h"), "K (11)", "S, % (12)", "t (Д.2)", "ε, % (24)")
    return Grid(_("Points (7.2)"), columns(*headings), rows)


def _common_terms(job: TurbineJob, result: TurbineResult, terms: CommonTerms) -> Grid:
    sensors = root(as_given(job.meter.temperature_error_c), as_given(job.prover.temperature_error_c))
    return working(
        _("Terms common to all ranges"),
        [
            ("Θ_Σ0, %", percent(terms.prover_pct), "7.4.1", _("from the prover's certificate")),
            ("Θ_V0, %", percent(terms.volume_pct), "7.4.1", _("from the prover's certificate")),
            (
                "Θ_t, %",
                percent(terms.temperature_pct),
                "(20)",
                f"{significant(result.max_expansion_per_c, 4)}·{sensors}·100",
            ),
            ("δ_СОИ, %", percent(terms.computer_pct), "7.4.1", _("from the flow computer's certificate")),
        ],
    )


def _derivation(job: TurbineJob, result: TurbineResult, judged: TurbineRange) -> Grid:
    curve = "points" if judged.role == "control" else job.meter.curve
    factor, approximation, systematic, random, total = FORMULAS[curve]
    points = [point for point in result.points if point.point in judged.points]
    worst = next(point for point in points if point.random_pct == judged.random_pct)
    numbers = ", ".join(map(str, judged.points))
    rows = [
        ("K", six_digits(judged.factor), factor, _("the mean at points {points}", points=numbers)),
        ("Θ_A, %", percent(judged.approximation_pct), approximation, _approximation(curve, judged, result)),
        (
            "Θ_Σ, %",
            percent(judged.systematic_pct),
            systematic,
            systematic_terms(judged),
        ),
        (
            "ε, %",
            percent(judged.random_pct),
            random,
            _(
                "t·S = {t}·{s}, at point {point}",
                t=fixed(worst.student, 3),
                s=fixed(worst.s_pct, 4),
                point=worst.point,
            ),
        ),
        ("δ, %", error(judged), total, total_terms(judged, "Z·(Θ_Σ + ε); Z (Д.3)")),
    ]
    return working(
        _("At {flows} {unit}", flows=span(judged), unit=_("m³/h")), [row for row in rows if row[2]]
    )


def _approximation(curve: str, judged: TurbineRange, result: TurbineResult) -> str:
    factors = [point.factor for point in result.points if point.point in judged.points]
    if curve == "parabolas":
        return _("the flow computer's, else the largest residual")
    if (mean := judged.factor) is not None:
        furthest = max(factors, key=lambda factor: abs(factor - mean))
        return f"|{six_digits(furthest)} − {six_digits(mean)}|/{six_digits(mean)}·100"
    left, right = map(six_digits, factors)
    return f"½·|{left} − {right}|/({left} + {right})·100"
