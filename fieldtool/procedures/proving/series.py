"""What the guide needs of a series, as far as the proving procedures agree."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.procedures.proving.prover import Prover, Section
from fieldtool.procedures.steps.series import Advice, SeriesResult, SeriesRules

J = TypeVar("J")
R = TypeVar("R", bound=SeriesResult)

AT_PROVER = ("prover_temperature_c", "prover_pressure_mpa")
AT_METER = ("meter_temperature_c", "meter_pressure_mpa")
DENSITOMETER = ("density_kg_m3", "densitometer_temperature_c", "densitometer_pressure_mpa")
Asked = tuple[bool, tuple[str, ...], bool]  # When these fields are asked, and whether they are required.


class ProvingSeries(SeriesRules[J, R]):
    def taken(self, job: J, point: int, reading: Mapping[str, float]) -> dict[str, Any]:
        """A device's quantities that would be typed at this point, and those that only a device can watch."""
        wanted = {*self.typed_fields(job, point), "flow_change_pct", self.meter_flow_field}
        return {name: value for name, value in reading.items() if name in wanted}


def asked(groups: Iterable[Asked]) -> dict[str, bool]:
    return {name: required for applies, names, required in groups if applies for name in names}


def by_prover(prover: Prover) -> list[Asked]:
    """What any run through a prover records."""
    compact = prover.kind == "compact"
    return [
        (len(prover.sections()) > 1, ("detectors",), True),
        (True, ("time_s", "pulses"), True),
        (compact, ("passes",), False),
        (True, AT_PROVER, True),
        (compact, ("rod_temperature_c",), True),
    ]


def detectors_of(sections: Sequence[Section], reading: Mapping[str, float]) -> dict[str, str]:
    """A device numbers the certified volumes; a run names them by their detectors."""
    if "section" not in reading:
        return {}
    numbered = dict(enumerate(sections, 1))
    if (number := int(reading["section"])) not in numbered:
        raise InputError(_("The run used volume No. {number}, which the prover's form lacks", number=number))
    return {"detectors": numbered[number].detectors}


def mend_or_finish(result: SeriesResult, clause: str, later: Sequence[str] = ()) -> Advice:
    """`later` are the codes of findings that a later step resolves."""
    for finding in result.findings:
        if finding.effect == "incomplete" and finding.code not in later:
            return Advice("mend", f"{finding}.", finding.clause)
    return Advice("done", _("The series is complete."), clause)
