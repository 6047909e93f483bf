"""The error budget, the curves side by side, and what would help, as the verifier reads them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldtool.language import N_, _
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given, beside_limit, fixed, settable
from fieldtool.procedures.papers.document import Block, Column, Grid, Heading, Paragraph, columns
from fieldtool.procedures.proving.figures import percent, span
from fieldtool.procedures.proving.ranges import UnsuitableCurve
from fieldtool.procedures.proving.study import Estimate, Study
from fieldtool.procedures.steps.series import Advice

TERMS = {
    "prover": N_("prover"),
    "volume": N_("prover's mean volume"),
    "transfer": N_("transfer meter"),
    "densitometer": N_("densitometer"),
    "temperature": N_("temperature sensors"),
    "computer": N_("flow computer"),
    "approximation": N_("approximation of the curve"),
    "zero": N_("zero stability"),
    "service_temperature": N_("temperature in service"),
    "service_pressure": N_("pressure in service"),
    "random": N_("scatter of the runs, ε"),
}
BAR_WIDTH = 20
SPLITTABLE = ("subranges", "piecewise", "polynomial")


def outlook(study: Study, remedies: Sequence[str] = ()) -> list[Block]:
    """`remedies` are those that only one document has."""
    now = study.estimate()
    blocks = [*_budget(study, now), _curves(study)]
    if not now.passed:
        assumed = _("Estimates assume the same scatter, and a factor that is linear between the points.")
        blocks += [
            Heading(_("What would help")),
            *map(Paragraph, [*_remedies(study), *remedies]),
            Paragraph(assumed),
        ]
    return blocks


def with_other_curves(advice: Advice, study: Study | None) -> Advice:
    """Nobody should give a meter up without knowing that another curve would pass."""
    return replace(advice, text=" ".join([advice.text, *_other_curves(study)])) if study else advice


def shares(estimate: Estimate) -> dict[str, float]:
    """Each term's part in % of Θ_Σ² + ε², leaving out whichever of the two the document neglects."""
    worst = estimate.worst
    systematic = 0 if worst.z is None and worst.error_pct != worst.systematic_pct else worst.systematic_pct**2
    random = 0 if worst.z is None and worst.error_pct == worst.systematic_pct else worst.random_pct**2
    squares = sum(term**2 for term in worst.terms.values())
    parts = {name: systematic * term**2 / squares if squares else 0 for name, term in worst.terms.items()}
    return {
        name: part / (systematic + random) * 100 if part else 0
        for name, part in {**parts, "random": random}.items()
    }


def _budget(study: Study, now: Estimate) -> list[Block]:
    worst, parts = now.worst, shares(now)
    values = {**worst.terms, "random": worst.random_pct}
    names = sorted(
        (name for name in values if values[name] or name == "random"), key=lambda name: -parts[name]
    )
    rows = [
        [
            _(TERMS[name]),
            percent(values[name]),
            fixed(parts[name], 0),
            "█" * round(parts[name] / 100 * BAR_WIDTH),
        ]
        for name in names
    ]
    caption = _("Error budget at {flows} {unit}", flows=span(worst), unit=_(study.flow_unit))
    headings = [Column(_("Term"), prose=True), *columns("%", _("Share, %")), Column("", prose=True)]
    margin = margin_line(worst.error_pct, study.limit_of(worst))
    return [
        Grid(caption, headings, rows),
        Paragraph(_("Largest term: {term}.", term=_(TERMS[names[0]])) + f" {margin}"),
    ]


def margin_line(error: float, limit: float) -> str:
    figures = {
        "error": beside_limit(error, limit, 3),
        "limit": fixed(limit, 3),
        "margin": fixed(abs(limit - error), 3),
    }
    if within(error, limit):
        return _("δ = {error} % leaves {margin} % to its limit of {limit} %.", **figures)
    return _("δ = {error} % is {margin} % over its limit of {limit} %.", **figures)


def _curves(study: Study) -> Grid:
    rows = []
    for curve, name in study.curves.items():
        label = ("> " if curve == study.curve else "  ") + _(name)
        try:
            estimate = study.estimate(curve=curve)
        except UnsuitableCurve as cause:
            rows.append([label, "—", "—", "—", str(cause)])
            continue
        worst, limit = estimate.worst, study.limit_of(estimate.worst)
        verdict = _("passes") if estimate.passed else _("fails") if estimate.load > 1 else _("too scattered")
        figures = (
            percent(worst.approximation_pct),
            beside_limit(worst.error_pct, limit, 3),
            percent(limit - worst.error_pct),
        )
        rows.append([label, *figures, verdict])
    headings = [
        Column(_("Curve"), prose=True),
        *columns("Θ_A, %", "δ, %", _("Margin, %")),
        Column("", prose=True),
    ]
    return Grid(_("The curves on these same runs"), headings, rows)


def _remedies(study: Study) -> Iterator[str]:
    yield from _other_curves(study)
    yield _more_runs_line(study, study.more_runs())
    if study.curve in SPLITTABLE and (split := study.split()):
        known = {point.point for point in study.points}
        flows = "; ".join(_flow(point.flow) for point in split.points if point.point not in known)
        text = _("More points, at {flows} {unit}", flows=flows, unit=_(study.flow_unit))
        yield _remedy(study, "split", text, split)
    narrowed = study.narrowed()
    yield narrowing_line(study, narrowed) if narrowed else _("No narrower range would pass.")


def _other_curves(study: Study) -> Iterator[str]:
    if passing := study.passing_curves():
        names = "; ".join(_(study.curves[curve]) for curve in passing)
        yield _("These same runs pass with another curve: {curves}.", curves=names)


def _more_runs_line(study: Study, estimate: Estimate) -> str:
    runs = min(point.runs for point in estimate.points)
    added = sum(point.runs for point in estimate.points) - sum(point.runs for point in study.points)
    return _remedy(
        study,
        "runs",
        _("More runs, {added} in all, to have {runs} at each point", added=added, runs=runs),
        estimate,
    )


def narrowing_line(study: Study, estimate: Estimate) -> str:
    low, high = _flow(estimate.points[0].flow), _flow(estimate.points[-1].flow)
    text = _("A range narrowed to {low}–{high} {unit}", low=low, high=high, unit=_(study.flow_unit))
    return _remedy(study, "narrow", text, estimate)


def _remedy(study: Study, kind: str, text: str, estimate: Estimate) -> str:
    clause = study.clauses.get(kind) or _("not a remedy of the document")
    error = beside_limit(estimate.worst.error_pct, study.limit_of(estimate.worst), 3)
    return f"{text} ({clause}): δ ≈ {error} %, {_('passes') if estimate.passed else _('fails')}."


def _flow(flow: float) -> str:
    return as_given(settable(flow))
