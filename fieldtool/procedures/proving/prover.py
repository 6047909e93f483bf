"""A pipe or compact prover as a job describes it."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import model_validator

from fieldtool.fields import Choice, Day, FieldProblem, Flag, Number, Rows, Table
from fieldtool.fields.quantities import error_limit, sensor_error, volume_flow
from fieldtool.language import N_, _
from fieldtool.metrology import prover as formulas
from fieldtool.metrology.bounds import within
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.proving.materials import (
    COMPACT,
    COMPACT_MATERIAL,
    PIPE,
    PIPE_MATERIAL,
    SUSPECT_ELASTICITY_MPA,
)
from fieldtool.procedures.proving.run import DETECTORS, Run
from fieldtool.procedures.proving.steadiness import flaw
from fieldtool.procedures.result import Finding
from fieldtool.procedures.steps.series import RunResult

KINDS = {"pipe": N_("pipe prover"), "compact": N_("compact prover")}
KINDS_ON_PAPER = {"pipe": "трубопоршневая поверочная установка", "compact": "компакт-прувер"}
VOLUME = Number(
    N_("Base volume V0"),
    N_("m³"),
    0.001,
    100,
    hint=N_("For a compact prover: upstream if the meter stands before it, else downstream."),
)
SYSTEMATIC = error_limit(N_("Systematic error Θ_Σ0"))
VOLUME_ERROR = error_limit(N_("Volume error Θ_V0"))
LEAK_TEST = volume_flow(N_("Flow of its leak test"), hint=N_("From its last protocol. No run may be slower."))
VERIFIED_ON = Day(N_("Date of its verification"))
OTHER_SECTIONS = Rows(
    N_("Other certified volumes"), hint=N_("For a second pair of detectors, or the other direction.")
)


class Section(Table):
    """A calibrated volume between two detectors, in one direction or both."""

    detectors: Annotated[str, DETECTORS]
    volume_m3: Annotated[float, VOLUME]


class Prover(Standard):
    """Each procedure adds the error limits that its document asks for."""

    kind: Annotated[Literal["pipe", "compact"], Choice(N_("Kind"), KINDS)]
    grade: Annotated[int | None, Choice(N_("Grade"), {1: "1", 2: "2"})] = None
    bidirectional: Annotated[bool, Flag(N_("A run is a round trip"), when=PIPE)] = False
    detectors: Annotated[str | None, DETECTORS] = None
    volume_m3: Annotated[float, VOLUME]
    diameter_mm: Annotated[float, Number(N_("Inner diameter D"), N_("mm"), 20, 2000)]
    wall_mm: Annotated[float, Number(N_("Wall thickness S"), N_("mm"), 1, 150)]
    material: Annotated[str | None, PIPE_MATERIAL] = None
    cylinder_material: Annotated[str | None, COMPACT_MATERIAL] = None
    elasticity_mpa: Annotated[float, Number(N_("Modulus of elasticity E"), N_("MPa"), 50_000, 300_000)]
    expansion_per_c: Annotated[
        float | None, Number(N_("Linear expansion α"), "1/°C", 1e-6, 3e-5, when=PIPE, needed=True)
    ] = None
    area_expansion_per_c: Annotated[
        float | None, Number(N_("Area expansion α_k1"), "1/°C", 2e-6, 6e-5, when=COMPACT, needed=True)
    ] = None
    rod_expansion_per_c: Annotated[
        float | None, Number(N_("Rod's linear expansion"), "1/°C", 1e-7, 3e-5, when=COMPACT, needed=True)
    ] = None
    base_temperature_c: Annotated[float, Number(N_("Base temperature t0"), "°C", 0, 30)] = 20
    temperature_error_c: Annotated[float, sensor_error(N_("Temperature sensors' error Δt"))]
    leak_test_flow_m3_h: Annotated[float | None, LEAK_TEST] = None
    max_flow_m3_h: Annotated[float | None, volume_flow(N_("Upper limit of flow"))] = None

    @model_validator(mode="after")
    def _sections_can_be_told_apart(self) -> Self:
        names = [section.detectors for section in self.sections()]
        if len(names) > 1 and (not all(names) or len(set(names)) < len(names)):
            raise FieldProblem(_("each certified volume needs detectors of its own"), "detectors")
        return self

    def sections(self) -> Sequence[Section]:
        first = Section.model_construct(detectors=self.detectors or "", volume_m3=self.volume_m3)
        return [first, *self.further_sections()]

    def further_sections(self) -> Sequence[Section]:
        return ()

    def section_index(self, detectors: str | None) -> int | None:
        """A run may leave its detectors unnamed, or name any, only where there is nothing to confuse."""
        names = [self.detectors, *(section.detectors for section in self.further_sections())]
        if len(names) == 1 and None in (detectors, self.detectors):
            return 0
        return names.index(detectors) if detectors in names else None

    def require_facts(self, run: Run, index: int) -> None:
        """Raises FieldProblem if the job's run of this index lacks what this prover needs."""
        if self.kind == "compact" and run.rod_temperature_c is None:
            raise FieldProblem(_("missing; a compact prover needs it"), "runs", index, "rod_temperature_c")
        if self.section_index(run.detectors) is None:
            known = ", ".join(section.detectors for section in self.sections())
            raise FieldProblem(
                _("give one of the prover's: {known}", known=known), "runs", index, "detectors"
            )

    def base_volume(self, run: Run) -> float:
        index = self.section_index(run.detectors)
        assert index is not None
        return self.further_sections()[index - 1].volume_m3 if index else self.volume_m3

    def wall_factor(self, run: Run, pressure_coefficient: float = 0.95) -> float:
        """How far the run's temperature and pressure have stretched the volume. МИ 1974 (6)–(8)."""
        temperature, base = run.prover_temperature_c, self.base_temperature_c
        if self.expansion_per_c is not None:
            warmed = formulas.pipe_temperature_factor(self.expansion_per_c, temperature, base)
        else:
            assert (
                self.area_expansion_per_c and self.rod_expansion_per_c and run.rod_temperature_c is not None
            )
            warmed = formulas.compact_temperature_factor(
                self.area_expansion_per_c, temperature, self.rod_expansion_per_c, run.rod_temperature_c, base
            )
        return warmed * formulas.wall_pressure_factor(
            run.prover_pressure_mpa, self.diameter_mm, self.wall_mm, self.elasticity_mpa, pressure_coefficient
        )

    def slow_run(self, run: RunResult, flow_m3_h: float, clause: str) -> Iterator[Finding]:
        if (
            run.excluded is None
            and self.leak_test_flow_m3_h
            and not within(self.leak_test_flow_m3_h, flow_m3_h)
        ):
            message = _(
                "flow is under {flow} m³/h, at which the prover was tested for leaks",
                flow=as_given(self.leak_test_flow_m3_h),
            )
            yield flaw("low_flow", clause, message, run)

    def findings(self, clause: str) -> Iterator[Finding]:
        if self.elasticity_mpa == SUSPECT_ELASTICITY_MPA and self.material in (None, "stainless"):
            message = _(
                "E = 100 000 MPa is about half the real modulus of stainless steel; "
                "check the prover's passport"
            )
            yield Finding(code="elasticity", effect="note", clause=clause, message=message)


class RatedProver(Prover):
    """A prover whose certificate gives one limit of error."""

    verified_on: Annotated[date | None, VERIFIED_ON] = None
    error_pct: Annotated[float, error_limit(N_("Limit of error δ_ПУ"))]
    other_sections: Annotated[list[Section], OTHER_SECTIONS] = []

    def further_sections(self) -> Sequence[Section]:
        return self.other_sections
