"""The job of МИ 1974."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Count, FieldProblem, Flag, Number, Table
from fieldtool.fields import quantities as q
from fieldtool.language import N_, _
from fieldtool.procedures.mi_1974.meter import Meter
from fieldtool.procedures.proving.prover import OTHER_SECTIONS, SYSTEMATIC, VOLUME_ERROR, Prover, Section
from fieldtool.procedures.proving.run import VolumeRun
from fieldtool.procedures.proving.tables import Computer, ProvingJob, SampledLiquid

NO_DENSITOMETER = N_("Only if there is no working densitometer (5.10).")
BOTH_STROKES = N_("Leave empty if the first figure covers the whole round trip.")


class Sample(SampledLiquid):
    vapour_pressure_mpa: Annotated[
        float | None,
        Number(N_("Saturated vapour pressure"), N_("MPa"), 0, 0.5, hint=N_("66.7 kPa is 0.0667 MPa.")),
    ] = None
    lab_density_kg_m3: Annotated[float | None, q.density(N_("Laboratory density"), hint=NO_DENSITOMETER)] = (
        None
    )
    viscosity_start_cst: Annotated[
        float | None,
        q.viscosity(
            N_("Laboratory viscosity at the start"), hint=N_("Only if there is no working viscometer (5.11).")
        ),
    ] = None
    water_pct: Annotated[
        float | None, Number(N_("Water by volume"), "%", 0, 100, hint=N_("Only for raw crude (5.9)."))
    ] = None


class ClosingSample(Table):
    viscosity_end_cst: Annotated[float | None, q.viscosity(N_("Laboratory viscosity at the end"))] = None


class Liquid(ClosingSample, Sample):
    pass


class TurbineSection(Section):
    """А.2.1."""

    systematic_pct: Annotated[float, SYSTEMATIC]
    volume_error_pct: Annotated[float, VOLUME_ERROR]


class TurbineProver(Prover):
    systematic_pct: Annotated[float, SYSTEMATIC]
    volume_error_pct: Annotated[float, VOLUME_ERROR]
    other_sections: Annotated[list[TurbineSection], OTHER_SECTIONS] = []

    def further_sections(self) -> list[TurbineSection]:
        return self.other_sections

    def sections(self) -> list[TurbineSection]:
        first = TurbineSection.model_construct(
            detectors=self.detectors or "",
            volume_m3=self.volume_m3,
            systematic_pct=self.systematic_pct,
            volume_error_pct=self.volume_error_pct,
        )
        return [first, *self.other_sections]


class TurbineComputer(Computer):
    max_points: Annotated[int | None, Count(N_("Points its curve can hold"), 1, 100)] = None
    counts_fractions: Annotated[
        bool | None,
        Flag(
            N_("Counts fractions of a pulse"),
            hint=N_("If not, runs under 10 000 pulses need τ1 and τ2 (6.3.4.8)."),
        ),
    ] = None


class TurbineRun(VolumeRun):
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
    viscosity_cst: Annotated[float | None, q.viscosity(N_("Viscosity"), "ν")] = None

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


class TurbineJob(ProvingJob):
    procedure: Literal["mi-1974"]
    liquid: Liquid
    meter: Meter
    prover: TurbineProver
    computer: TurbineComputer
    runs: list[TurbineRun] = []

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        if self.meter.parabolas and self.meter.curve != "parabolas":
            raise FieldProblem(_("only the curve “parabolas” has them"), "meter", "parabolas")
        for index, run in enumerate(self.runs):
            self.liquid.require_density(run, index)
            self.prover.require_facts(run, index)
            if self.meter.curve == "parabolas" and self.viscosity(run) is None:
                raise FieldProblem(
                    _("missing; give it, or the laboratory's viscosity"), "runs", index, "viscosity_cst"
                )
        return self

    def viscosity(self, run: TurbineRun) -> float | None:
        """The viscometer's, else the sample's that 5.11 enters in the flow computer."""
        return run.viscosity_cst or self.liquid.viscosity_start_cst

    def viscosities(self) -> list[float]:
        """From the start to the end: the viscometer's, else the two samples'. А.1."""
        measured = [run.viscosity_cst for run in self.runs if run.viscosity_cst and run.excluded is None]
        return measured or list(
            filter(None, (self.liquid.viscosity_start_cst, self.liquid.viscosity_end_cst))
        )
