"""Judges every measurement. 8.3.1, 8.3.2 and section 9."""

from collections.abc import Iterator
from typing import Literal

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.omni import blame
from fieldtool.procedures.omni.budget import Budget, needs, sensor_influence
from fieldtool.procedures.omni.channels import PLACE_OF, POSITIONS, ROLES, SIGNALS, Position
from fieldtool.procedures.omni.completeness import other_findings
from fieldtool.procedures.omni.job import OmniJob
from fieldtool.procedures.omni.result import QUANTITIES, Check, OmniResult, judged
from fieldtool.procedures.omni.rows import Row, Total
from fieldtool.procedures.omni.rules import Rule, Variants, as_k_factor, as_meter_factor
from fieldtool.procedures.omni.sections import COMPARISONS, PROVINGS, TOTALS
from fieldtool.procedures.omni.state import State
from fieldtool.procedures.result import Finding, verdict_of

ANALOG_LIMIT_PCT, DENSITY_LIMIT_PCT = 0.1, 0.002  # Table 1.
VALUE_CLAUSES = {"current": "8.3.1.2", "voltage": "8.3.1.3", "resistance": "8.3.1.4"}


def calculate(job: OmniJob) -> OmniResult:
    judge = _Judge(job)
    if job.controller.scheme > 1:
        judge.analog()
    if job.controller.scheme > 2:
        judge.densitometers()
    judge.totals()
    judge.provings()
    judge.comparisons()
    findings = list(dict.fromkeys([*judge.findings, *other_findings(job, bool(judge.checks))]))
    return OmniResult(verdict=verdict_of(findings), findings=findings, checks=judge.checks)


def _parts(
    row: Row, path: str, name: str, expected: float, read: float
) -> Iterator[tuple[str, float, float]]:
    """Each meter run that was read apart, then the whole, as in form Г. A sum can hide one run's error."""
    if isinstance(row, Total) and len(row.runs) > 1:
        for run, share in zip(row.runs, row.split(expected), strict=True):
            if name in run.amounts():
                yield f"{path}.run_{run.run}", share, run.amounts()[name]
    yield path, expected, read


class _Judge:
    def __init__(self, job: OmniJob) -> None:
        self._job, self._budget = job, Budget(job)
        self.checks: list[Check] = []
        self.findings: list[Finding] = []

    def analog(self) -> None:
        """Formulas (1) to (5)."""
        for number, channel in enumerate(self._job.analog, 1):
            low, high, _points = SIGNALS[channel.signal]
            for index, reading in enumerate(channel.readings, 1):
                path, value = f"analog.{number}.{index}", channel.value_at(reading.applied)
                self._budget.note_analog(channel.role, reading.value_read - value, number)
                for name, clause, expected, read, span in (
                    ("signal", "8.3.1.1", reading.applied, reading.signal_read, high - low),
                    (
                        "value",
                        VALUE_CLAUSES[channel.signal],
                        value,
                        reading.value_read,
                        channel.high - channel.low,
                    ),
                ):
                    check = judged(f"{path}.{name}", clause, ANALOG_LIMIT_PCT, expected, read, span)
                    self._add(check, self._job.channel_name(number))

    def densitometers(self) -> None:
        """Formulas (6) to (8)."""
        job, budget = self._job, self._budget
        for number, sensor in enumerate(job.densitometers, 1):
            roles = [f"{PLACE_OF[sensor.position]}_{quantity}" for quantity in ("temperature", "pressure")]
            if not sensor.readings or self._lacks("8.3.2", roles, []):
                continue
            shares = [budget.share(role, sensor_influence(sensor, role)) for role in roles]
            for index, reading in enumerate(sensor.readings, 1):
                path = f"densitometers.{number}.{index}"
                expected = sensor.density(reading.period_us, reading.temperature_c, reading.pressure_mpa)
                if expected < 1:
                    raise InputError(
                        f"{path}.period_us: " + _("the constants give no density at this period")
                    )
                analog = [share.error_pct for share in shares]
                check = judged(
                    f"{path}.density",
                    "8.3.2",
                    DENSITY_LIMIT_PCT,
                    expected,
                    reading.density_read_kg_m3,
                    None,
                    analog,
                )
                budget.density_errors[sensor.position].append((check.deviation_pct, number))
                self._add(check, job.densitometer_name(number), blame.by_terms(job, check, shares, ()))

    def totals(self) -> None:
        for number, row in enumerate(self._job.totals, 1):
            amounts = row.amounts()
            for name, rule in TOTALS[self._job.controller.algorithm, row.meter].items():
                if name in amounts:
                    self._apply(rule, row, f"totals.{number}", name, amounts[name])

    def provings(self) -> None:
        for number, row in enumerate(self._job.provings, 1):
            if not (rule := self._variant(PROVINGS[self._job.controller.algorithm, row.meter], row)):
                continue
            if row.k_read is not None:
                self._apply(as_k_factor(rule), row, f"provings.{number}", "k", row.k_read)
            if row.mf_read is not None:
                self._apply(as_meter_factor(rule), row, f"provings.{number}", "mf", row.mf_read)

    def comparisons(self) -> None:
        for number, row in enumerate(self._job.comparisons, 1):
            if rule := self._variant(COMPARISONS[self._job.controller.algorithm, row.meter, row.master], row):
                self._apply(rule, row, f"comparisons.{number}", "mf", row.mf_read)

    def _variant(self, variants: Variants, row: Row) -> Rule | None:
        rule = variants.having if row.prover_density_kg_m3 else variants.lacking
        if not rule:
            self._find(
                "missing_channel", "incomplete", variants.having.clause, _("a prover densitometer is needed")
            )
        return rule

    def _apply(self, rule: Rule, row: Row, path: str, name: str, read: float) -> None:
        job, scheme = self._job, self._job.controller.scheme
        section, state = rule.section(scheme), State(job, row, path, rule.sampled_by)
        if self._lacks(section, *needs(job, rule)):
            return
        shares = list(self._budget.shares(rule, state)) if scheme > 1 else []
        failed: list[tuple[Check, str]] = []
        for place, expected, shown in _parts(row, path, name, rule.expected(state), read):
            density = self._budget.worst_density(rule, (shown / expected - 1) * 100) if scheme > 2 else ()
            terms = [share.error_pct for share in shares], [error for error, _number in density]
            check = judged(f"{place}.{name}", section, rule.limit_pct, expected, shown, None, *terms)
            self.checks.append(check)
            if not check.passed:
                failed.append((check, blame.by_terms(job, check, shares, density)))
        if failed:
            worst, cause = max(failed, key=lambda each: abs(each[0].error_pct))
            subject = blame.subject([check for check, _cause in failed], row)
            self._object(worst, subject, cause or blame.by_inputs(job, row))

    def _lacks(self, section: str, roles: list[str], positions: list[Position]) -> bool:
        job, budget = self._job, self._budget
        missing = [_(ROLES[role]) for role in roles if role not in budget.worst]
        for position in positions:
            if not (
                budget.density_errors[position]
                if job.controller.scheme > 2
                else job.densitometers_at(position)
            ):
                missing.append(_("the densitometer {position}", position=_(POSITIONS[position])))
        if missing:
            text = _("this section needs channels that were not checked: {names}", names=", ".join(missing))
            self._find("missing_channel", "incomplete", section, text)
        return bool(missing)

    def _add(self, check: Check, subject: str, cause: str = "") -> None:
        self.checks.append(check)
        if not check.passed:
            self._object(check, subject, cause)

    def _object(self, check: Check, subject: str, cause: str) -> None:
        text = _(
            "{subject}: the error of {quantity} is {error} %, over the limit of {limit} %",
            subject=subject,
            quantity=_(QUANTITIES[check.quantity]),
            error=beside_limit(check.error_pct, check.limit_pct, 4),
            limit=as_given(check.limit_pct),
        )
        self._find("over_limit", "unfit", check.section, f"{text}; {cause}" if cause else text)

    def _find(self, code: str, effect: Literal["unfit", "incomplete"], clause: str, message: str) -> None:
        self.findings.append(Finding(code=code, effect=effect, clause=clause, message=message))
