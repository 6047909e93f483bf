"""Forms whose answers the job keeps in another shape: the analog inputs and the densitometers."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import create_model, model_validator

from fieldtool.fields import FieldProblem, Number, Rows, Table
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.metrology.rounding import fixed
from fieldtool.procedures.omni.channels import (
    BAR_PER_MPA,
    EQUATIONS,
    PERIOD,
    Densitometer,
    DensitometerType,
    Input,
    Position,
    constant,
)

DENSITOMETER_TABLES: dict[str, Position] = {
    "densitometer": "meter",
    "second_densitometer": "meter",
    "prover_densitometer": "prover",
}
CERTIFICATE_POINT = N_("Optional: a point from the certificate, to test the constants and the equation.")
AGREES_KG_M3 = 0.1


class Inputs(Table):
    rows: Annotated[list[Input], Rows(N_("Analog inputs in use"))] = []

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        numbers = [row.input or place for place, row in enumerate(self.rows, 1)]
        if twice := next((number for number in numbers if numbers.count(number) > 1), None):
            raise FieldProblem(_("input {number} is listed twice", number=twice), "rows")
        return self


class CertificatePoint(Table):
    test_period_us: Annotated[
        float | None, Number(N_("Test: period"), PERIOD.unit, PERIOD.low, PERIOD.high, hint=CERTIFICATE_POINT)
    ] = None
    test_temperature_c: Annotated[float | None, q.temperature(N_("Test: temperature"))] = None
    test_pressure_bar: Annotated[float | None, Number(N_("Test: gauge pressure"), N_("bar"), 0, 200)] = None
    test_density_kg_m3: Annotated[float | None, Number(N_("Test: density"), N_("kg/m³"), 1, 3000)] = None

    @model_validator(mode="after")
    def _agrees_with_the_constants(self) -> Self:
        point = {name: getattr(self, name) for name in CertificatePoint.model_fields}
        if blank := [name for name, value in point.items() if value is None]:
            if len(blank) < len(point):
                raise FieldProblem(_("missing; a test point needs all four values"), blank[0])
            return self
        period, temperature, pressure, density = point.values()
        sensor = Densitometer.model_validate(as_densitometer(self.plain(), "meter"))
        computed = sensor.density(period, temperature, pressure / BAR_PER_MPA)
        if abs(computed - density) > AGREES_KG_M3:
            raise FieldProblem(
                _("the constants give {density}", density=fixed(computed, 3)), "test_density_kg_m3"
            )
        return self


_CONSTANTS: dict[str, Any] = {
    name: (Annotated[float | None, constant(name, kind)], None)
    for kind, equation in EQUATIONS.items()
    for name in equation._fields
}
_model: Any = create_model  # Its fields are known only when it runs.
_WithConstants = _model("_WithConstants", __base__=DensitometerType, **_CONSTANTS)
DENSITOMETER_FORM: type[Table] = _model("DensitometerForm", __base__=(CertificatePoint, _WithConstants))


def as_densitometer(answers: Mapping[str, Any], position: Position) -> dict[str, Any]:
    constants = {name: answers[name] for name in EQUATIONS[answers["kind"]]._fields}
    described = {name: answers[name] for name in DensitometerType.model_fields if name in answers}
    return described | {"position": position, "constants": constants}


def described(draft: Mapping[str, Any]) -> dict[str, Any]:
    """Applied twice, it changes nothing more."""
    job = dict(draft)
    if "inputs" in job:
        job["analog"] = job.pop("inputs")["rows"]
    for table, position in DENSITOMETER_TABLES.items():
        if table in job:
            job["densitometers"] = [*job.get("densitometers", []), as_densitometer(job.pop(table), position)]
    return job
