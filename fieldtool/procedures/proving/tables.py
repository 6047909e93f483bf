"""The tables that the jobs of the proving procedures share."""

from typing import Annotated, Self

from pydantic import model_validator

from fieldtool.errors import InputError
from fieldtool.fields import Choice, FieldProblem, Number, Table, Words
from fieldtool.fields import quantities as q
from fieldtool.fields.quantities import Factor
from fieldtool.language import N_, _
from fieldtool.metrology.liquid import Oil, Product
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.procedure import Job
from fieldtool.procedures.proving.printing import PRODUCTS_ON_PAPER
from fieldtool.procedures.proving.run import Measurement
from fieldtool.procedures.steps.series import PlannedPoint

PRODUCTS = {"crude": N_("crude oil"), "refined": N_("refined product"), "lube": N_("lubricating oil")}
# In the place of a clause, where the source states no limit.
GIVEN_LIMIT, DEFAULT_LIMIT = N_("the limit given"), N_("the default limit")
ROLES = {"working": N_("working"), "control": N_("control")}


class Liquid(Table):
    product: Annotated[Product, Choice(N_("Liquid"), PRODUCTS)]
    name: Annotated[str | None, Words(N_("Its name on the protocol"))] = None

    def on_paper(self) -> str:
        return self.name or PRODUCTS_ON_PAPER[self.product]

    def measured(self, run: Measurement, key: str) -> Oil:
        """By the run's densitometer. `key` is the run's place in the job, for an error to name."""
        density, temperature, pressure = run.densitometer()
        return self._observed(f"{key}.density_kg_m3", density, temperature, pressure)

    def _observed(self, key: str, density: float, temperature: float, pressure: float) -> Oil:
        try:
            return Oil.observed(self.product, density, temperature, pressure)
        except InputError as error:
            raise InputError(f"{key}: {error}", key.rpartition(".")[2]) from None


class LaboratoryDensity(Table):
    lab_density_kg_m3: Annotated[float | None, q.density(N_("Laboratory density"))] = None
    lab_temperature_c: Annotated[float | None, q.temperature(N_("Temperature of that density"))] = None

    @model_validator(mode="after")
    def _density_has_its_temperature(self) -> Self:
        if (self.lab_density_kg_m3 is None) != (self.lab_temperature_c is None):
            missing = "lab_density_kg_m3" if self.lab_density_kg_m3 is None else "lab_temperature_c"
            raise FieldProblem(
                _("missing; the laboratory's density and its temperature go together"), missing
            )
        return self


class SampledLiquid(LaboratoryDensity, Liquid):
    def require_density(self, run: Measurement, index: int) -> None:
        if run.density_kg_m3 is None and self.lab_density_kg_m3 is None:
            raise FieldProblem(
                _("missing; give it, or the laboratory's density"), "runs", index, "density_kg_m3"
            )

    def sampled(self) -> Oil | None:
        """By the laboratory, if it was asked."""
        if self.lab_density_kg_m3 is None or self.lab_temperature_c is None:
            return None
        return self._observed("liquid.lab_density_kg_m3", self.lab_density_kg_m3, self.lab_temperature_c, 0)


class Computer(Standard):
    error_pct: Annotated[float, q.error_limit(N_("Error in K-factors δ_СОИ"))]


class Limits(Table):
    """For a source that states none."""

    error_pct: Annotated[float | None, Number(N_("Limit of error δ"), "%", 0.01, 5)] = None
    scatter_pct: Annotated[float | None, Number(N_("Limit of scatter S"), "%", 0.001, 1)] = None


PIECEWISE_READINGS = {1: N_("as printed"), 0.5: N_("halved, as in МИ 1974 (23)")}


class PiecewiseReading(Table):
    piecewise_factor: Annotated[float, Factor(N_("Θ_A of a piecewise curve"), PIECEWISE_READINGS)] = 1

    def on_paper(self) -> list[str]:
        halved = "Погрешность аппроксимации вычислена с множителем ½, как в формуле (23) МИ 1974-2004."
        return [] if self.piecewise_factor == 1 else [halved]


class Planned(Table):
    """A table that holds a series."""

    plan: list[PlannedPoint] = []

    @model_validator(mode="after")
    def _points_differ(self) -> Self:
        if len(self.set_flows()) < len(self.plan):
            raise FieldProblem(_("a point is listed twice"), "plan")
        return self

    def set_flows(self) -> dict[int, float]:
        return {planned.point: planned.flow for planned in self.plan}


class ProvingJob(Planned, Job):
    """A job whose own `plan` and `runs` are its main series."""


def require_rising(low: float | None, high: float | None, name: str) -> None:
    if low is not None and high is not None and low >= high:
        raise FieldProblem(_("must be greater than the lower end"), name)


def require_points_curve(role: str, curve: str) -> None:
    if (role == "control") != (curve == "points"):
        raise FieldProblem(_("a control meter, and no other, has its curve by points"), "curve")
