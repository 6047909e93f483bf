"""The job of МИ 1974."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Count, FieldProblem, Flag, Number, Rows, Table, Words
from fieldtool.language import N_, _
from fieldtool.metrology.liquid import Product
from fieldtool.procedures.mi_1974.meter import Meter
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.procedure import Job
from fieldtool.procedures.proving import quantities as q
from fieldtool.procedures.proving.prover import DETECTORS, VOLUME, Prover
from fieldtool.procedures.proving.run import Run
from fieldtool.procedures.series import PlannedPoint

PRODUCTS = {"crude": N_("crude oil"), "refined": N_("refined product"), "lube": N_("lubricating oil")}
SYSTEMATIC = q.error_limit(N_("Systematic error Θ_Σ0"))
VOLUME_ERROR = q.error_limit(N_("Volume error Θ_V0"))
NO_DENSITOMETER = N_("Only if there is no working densitometer (5.10).")
BOTH_STROKES = N_("Leave empty if the first figure covers the whole round trip.")


class Sample(Table):
    product: Annotated[Product, Choice(N_("Liquid"), PRODUCTS)]
    name: Annotated[str | None, Words(N_("Its name on the protocol"))] = None
    vapour_pressure_mpa: Annotated[
        float | None,
        Number(N_("Saturated vapour pressure"), N_("MPa"), 0, 0.5, hint=N_("66.7 kPa is 0.0667 MPa.")),
    ] = None
    lab_density_kg_m3: Annotated[float | None, q.density(N_("Laboratory density"), hint=NO_DENSITOMETER)] = (
        None
    )
    lab_temperature_c: Annotated[float | None, q.temperature(N_("Temperature of that density"))] = None
    viscosity_start_cst: Annotated[
        float | None,
        q.viscosity(
            N_("Laboratory viscosity at the start"), hint=N_("Only if there is no working viscometer (5.11).")
        ),
    ] = None
    water_pct: Annotated[
        float | None, Number(N_("Water by volume"), "%", 0, 100, hint=N_("Only for raw crude (5.9)."))
    ] = None

    @model_validator(mode="after")
    def _density_has_its_temperature(self) -> Self:
        if (self.lab_density_kg_m3 is None) != (self.lab_temperature_c is None):
            missing = "lab_density_kg_m3" if self.lab_density_kg_m3 is None else "lab_temperature_c"
            raise FieldProblem(
                _("missing; the laboratory's density and its temperature go together"), missing
            )
        return self


class ClosingSample(Table):
    viscosity_end_cst: Annotated[float | None, q.viscosity(N_("Laboratory viscosity at the end"))] = None


class Liquid(ClosingSample, Sample):
    pass


class Section(Table):
    """A calibrated volume between two detectors, in one direction or both. А.2.1."""

    detectors: Annotated[str, DETECTORS]
    volume_m3: Annotated[float, VOLUME]
    systematic_pct: Annotated[float, SYSTEMATIC]
    volume_error_pct: Annotated[float, VOLUME_ERROR]


class TurbineProver(Prover):
    systematic_pct: Annotated[float, SYSTEMATIC]
    volume_error_pct: Annotated[float, VOLUME_ERROR]
    other_sections: Annotated[
        list[Section],
        Rows(
            N_("Other certified volumes"), hint=N_("For a second pair of detectors, or the other direction.")
        ),
    ] = []

    @model_validator(mode="after")
    def _sections_can_be_told_apart(self) -> Self:
        names = [self.detectors, *(section.detectors for section in self.other_sections)]
        if self.other_sections and (None in names or len(set(names)) < len(names)):
            raise FieldProblem(_("each certified volume needs detectors of its own"), "detectors")
        return self

    def sections(self) -> list[Section]:
        first = Section.model_construct(
            detectors=self.detectors or "",
            volume_m3=self.volume_m3,
            systematic_pct=self.systematic_pct,
            volume_error_pct=self.volume_error_pct,
        )
        return [first, *self.other_sections]

    def section(self, detectors: str | None) -> Section | None:
        """A run may leave its detectors unnamed, or name any, only where there is nothing to confuse."""
        sections = self.sections()
        if len(sections) == 1 and None in (detectors, self.detectors):
            return sections[0]
        return next((section for section in sections if section.detectors == detectors), None)


class Computer(Standard):
    error_pct: Annotated[float, q.error_limit(N_("Error in K-factors δ_СОИ"))]
    max_points: Annotated[int | None, Count(N_("Points its curve can hold"), 1, 100)] = None
    counts_fractions: Annotated[
        bool | None,
        Flag(
            N_("Counts fractions of a pulse"),
            hint=N_("If not, runs under 10 000 pulses need τ1 and τ2 (6.3.4.8)."),
        ),
    ] = None


class TurbineRun(Run):
    detectors: Annotated[str | None, DETECTORS] = None
    reverse_time_s: Annotated[
        float | None, q.duration(N_("Time of the return stroke"), hint=BOTH_STROKES)
    ] = None
    reverse_pulses: Annotated[
        float | None, q.pulses(N_("Pulses of the return stroke"), hint=BOTH_STROKES)
    ] = None
    first_delay_us: Annotated[
        float | None, Number(N_("Start to first pulse τ1"), N_("µs"), 0, 2e6, headings=("τ1",))
    ] = None
    last_delay_us: Annotated[
        float | None, Number(N_("End to next pulse τ2"), N_("µs"), 0, 2e6, headings=("τ2",))
    ] = None
    meter_temperature_c: Annotated[float, q.temperature(N_("Meter temperature"), "t ПР", "t ТПР")]
    meter_pressure_mpa: Annotated[float, q.pressure(N_("Meter pressure"), "P ПР", "P ТПР")]
    viscosity_cst: Annotated[float | None, q.viscosity(N_("Viscosity"), "ν")] = None
    meter_flow_m3_h: Annotated[float | None, q.volume_flow(N_("Flow shown by the meter"), "Q ПР")] = None

    @model_validator(mode="after")
    def _pairs_are_whole(self) -> Self:
        for pair in (("reverse_time_s", "reverse_pulses"), ("first_delay_us", "last_delay_us")):
            for given, other in (pair, pair[::-1]):
                if getattr(self, given) is not None:
                    self.require(other, because=given)
        if self.first_delay_us is not None and not (self.pulses + (self.reverse_pulses or 0)).is_integer():
            raise FieldProblem(_("must be whole when τ1 and τ2 supply the fraction"), "pulses")
        for name in ("first_delay_us", "last_delay_us"):
            if (getattr(self, name) or 0) * 1e-6 > 2 * self.time_s / self.pulses:
                raise FieldProblem(
                    _("is longer than two periods of the meter's pulses; check its unit"), name
                )
        return self


class TurbineJob(Job):
    procedure: Literal["mi-1974"]
    liquid: Liquid
    meter: Meter
    prover: TurbineProver
    computer: Computer
    plan: list[PlannedPoint] = []
    runs: list[TurbineRun] = []

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if self.meter.parabolas and self.meter.curve != "parabolas":
            raise FieldProblem(_("only the curve “parabolas” has them"), "meter", "parabolas")
        if len(self.set_flows()) < len(self.plan):
            raise FieldProblem(_("a point is listed twice"), "plan")
        for index, run in enumerate(self.runs):
            if lack := self._lack(run):
                raise FieldProblem(lack[1], "runs", index, lack[0])
        return self

    def _lack(self, run: TurbineRun) -> tuple[str, str] | None:
        """The field of this run that the other tables cannot do without, and why."""
        if run.density_kg_m3 is None and self.liquid.lab_density_kg_m3 is None:
            return "density_kg_m3", _("missing; give it, or the laboratory's density")
        if self.prover.kind == "compact" and run.rod_temperature_c is None:
            return "rod_temperature_c", _("missing; a compact prover needs it (7.1.1.2)")
        if self.prover.section(run.detectors) is None:
            known = ", ".join(section.detectors for section in self.prover.sections())
            return "detectors", _("give one of the prover's: {known}", known=known)
        if self.meter.curve == "parabolas" and self.viscosity(run) is None:
            return "viscosity_cst", _("missing; give it, or the laboratory's viscosity")
        return None

    def set_flows(self) -> dict[int, float]:
        return {planned.point: planned.flow for planned in self.plan}

    def viscosity(self, run: TurbineRun) -> float | None:
        """The viscometer's, else the sample's that 5.11 enters in the flow computer."""
        return run.viscosity_cst or self.liquid.viscosity_start_cst

    def viscosities(self) -> list[float]:
        """From the start to the end: the viscometer's, else the two samples'. А.1."""
        measured = [run.viscosity_cst for run in self.runs if run.viscosity_cst and run.excluded is None]
        return measured or list(
            filter(None, (self.liquid.viscosity_start_cst, self.liquid.viscosity_end_cst))
        )
