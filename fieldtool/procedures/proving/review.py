"""The tables of a result as the verifier reads it before signing."""

from collections.abc import Callable, Mapping, Sequence

from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, fixed
from fieldtool.procedures.papers.document import Block, Column, Grid, Heading, columns
from fieldtool.procedures.proving.figures import error, hundredths, percent, six_digits, span
from fieldtool.procedures.proving.outlook import TERMS, outlook
from fieldtool.procedures.proving.ranges import limit_of
from fieldtool.procedures.proving.result import ProvingResult, Range
from fieldtool.procedures.proving.study import Study

Rounding = Callable[[float | None], str]


def errors(ranges: Sequence[Range], flow_unit: str, clause: str) -> Grid:
    rows = [
        [
            span(each),
            *map(percent, (each.random_pct, each.approximation_pct, each.systematic_pct)),
            error(each),
            limit_of(each),
            _("within") if each.passed else _("OVER"),
        ]
        for each in ranges
    ]
    headings = columns(f"Q, {_(flow_unit)}", "ε, %", "Θ_A, %", "Θ_Σ, %", "δ, %", _("Limit, %"), "")
    return Grid(_("Error ({clause})", clause=clause), headings, rows)


def settings(
    caption: str, result: ProvingResult, flow_unit: str, symbol: str, rounded: Rounding = six_digits
) -> Grid:
    """What to enter: a constant for each range that has one, else the factor at each point."""
    flow = f"Q, {_(flow_unit)}"
    if all(each.factor is not None and len(each.points) > 1 for each in result.ranges):
        # Between the points' own flows: the extremes of single runs would make subranges overlap.
        flows = {point.point: hundredths(point.flow) for point in result.points}
        spans = [
            [f"{flows[each.points[0]]}–{flows[each.points[-1]]}", rounded(each.factor)]
            for each in result.ranges
        ]
        return Grid(caption, columns(flow, symbol), spans)
    rows = [
        [hundredths(each.flow), hundredths(each.frequency_hz), rounded(each.factor)] for each in result.points
    ]
    return Grid(caption, columns(flow, _("f, Hz"), symbol), rows)


def points_grid(caption: str, result: ProvingResult, flow_unit: str, symbol: str) -> Grid:
    rows = [
        [
            str(each.point),
            str(each.runs),
            hundredths(each.flow),
            six_digits(each.factor),
            fixed(each.s_pct, 4),
        ]
        for each in result.points
    ]
    return Grid(caption, columns(_("Point"), "n", f"Q, {_(flow_unit)}", symbol, "S, %"), rows)


def proving_review(
    result: ProvingResult,
    study: Study | None,
    *,
    flow_unit: str,
    symbol: str,
    clauses: Mapping[str, str],
    findings: Sequence[Block] = (),
    to_enter: Sequence[Block] = (),
    remedies: Sequence[str] = (),
) -> list[Block]:
    """`clauses` names the formula of each term, and of `systematic`, `random` and `error`."""
    blocks: list[Block] = [errors(result.ranges, flow_unit, clauses["error"])] if result.ranges else []
    blocks += findings
    if result.verdict == "fit":
        blocks += to_enter
    if study:
        blocks += outlook(study, remedies)
    if result.points:
        blocks.append(points_grid(_("Points"), result, flow_unit, symbol))
    if result.ranges:
        blocks.append(Heading(_("Where the figures come from")))
        blocks += [_derivation(each, flow_unit, clauses) for each in result.ranges]
    return blocks


def _derivation(judged: Range, flow_unit: str, clauses: Mapping[str, str]) -> Grid:
    terms = {name: value for name, value in judged.terms.items() if value}
    rows = [("Θ, %", percent(value), clauses.get(name, ""), _(TERMS[name])) for name, value in terms.items()]
    rows += [
        ("Θ_Σ, %", percent(judged.systematic_pct), clauses["systematic"], systematic_terms(judged)),
        (
            "ε, %",
            percent(judged.random_pct),
            clauses["random"],
            f"t·S = {fixed(judged.student, 3)}·{fixed(judged.s_pct, 4)}",
        ),
        (
            "δ, %",
            error(judged),
            clauses["error"],
            total_terms(judged, clauses.get("joined", "Z·(Θ_Σ + ε); Z")),
        ),
    ]
    return working(_("At {flows} {unit}", flows=span(judged), unit=_(flow_unit)), rows)


def systematic_terms(judged: Range) -> str:
    return f"{as_given(1.1)}·{root(*(percent(term) for term in judged.terms.values() if term))}"


def total_terms(judged: Range, joined: str) -> str:
    """`joined` is the formula for when both parts count, ending in the name of its coefficient."""
    if judged.z is not None:
        return f"{joined} = {fixed(judged.z, 3)}; Θ_Σ/S = {fixed(judged.systematic_pct / judged.s_pct, 2)}"
    if judged.error_pct == judged.systematic_pct:
        return _("Θ_Σ alone, since Θ_Σ/S > 8")
    return _("ε alone, since Θ_Σ/S < 0.8")


def working(caption: str, rows: Sequence[Sequence[str]]) -> Grid:
    return Grid(caption, [*columns("", _("Value"), _("Clause")), Column(_("Terms"), prose=True)], rows)


def root(*terms: str) -> str:
    return "√(" + "+".join(f"{term}²" for term in terms) + ")"
