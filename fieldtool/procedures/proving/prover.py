"""A pipe or compact prover as a job describes it."""

from typing import Annotated, Literal

from fieldtool.fields import Choice, Flag, Number, When, Words
from fieldtool.language import N_
from fieldtool.procedures.particulars import Standard
from fieldtool.procedures.proving.quantities import sensor_error, volume_flow

PIPE, COMPACT = When("kind", "pipe"), When("kind", "compact")
KINDS = {"pipe": N_("pipe prover"), "compact": N_("compact prover")}
KINDS_ON_PAPER = {"pipe": "трубопоршневая поверочная установка", "compact": "компакт-прувер"}
SUSPECT_ELASTICITY_MPA = 1.0e5  # Printed for stainless steel, whose real modulus is about twice that.
PASSPORT_FIRST = N_("Fills in α and E from appendix Б. The passport's own values take precedence.")

# МИ 1974 table Б.1. It gives no E for the last three.
PIPE_MATERIAL = Choice(
    N_("Wall material"),
    {
        "carbon": N_("carbon steel"),
        "alloy": N_("alloy steel"),
        "stainless": N_("stainless steel (check E!)"),
        "brass": N_("brass"),
        "aluminium": N_("aluminium"),
        "copper": N_("copper"),
    },
    {
        "carbon": {"expansion_per_c": 11.2e-6, "elasticity_mpa": 2.1e5},
        "alloy": {"expansion_per_c": 11.0e-6, "elasticity_mpa": 2.0e5},
        "stainless": {"expansion_per_c": 16.6e-6, "elasticity_mpa": SUSPECT_ELASTICITY_MPA},
        "brass": {"expansion_per_c": 17.8e-6},
        "aluminium": {"expansion_per_c": 24.5e-6},
        "copper": {"expansion_per_c": 17.4e-6},
    },
    when=PIPE,
    hint=N_("Fills in α and E from table Б.1, whose E for stainless steel is about half the real one."),
)
# МИ 1974 table Б.2, and the invar rods of formula (7).
COMPACT_MATERIAL = Choice(
    N_("Cylinder material"),
    {
        "carbon": N_("carbon steel"),
        "17-4": N_("stainless steel 17-4"),
        "304-cast": N_("cast stainless steel 304"),
        "304": N_("stainless steel 304"),
    },
    {
        name: {
            "area_expansion_per_c": expansion,
            "elasticity_mpa": elasticity,
            "rod_expansion_per_c": 1.44e-6,
        }
        for name, expansion, elasticity in (
            ("carbon", 2.23e-5, 2.068e5),
            ("17-4", 2.16e-5, 1.965e5),
            ("304-cast", 3.19e-5, 1.965e5),
            ("304", 3.46e-5, 1.965e5),
        )
    },
    when=COMPACT,
    hint=PASSPORT_FIRST,
)
DETECTORS = Words(N_("Detectors"), 12, hint=N_("The piston's path, such as 1-2 or 1-3-1."), headings=("Д",))
VOLUME = Number(
    N_("Base volume V0"),
    N_("m³"),
    0.001,
    100,
    hint=N_("For a compact prover: upstream if the meter stands before it, else downstream."),
)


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
    leak_test_flow_m3_h: Annotated[
        float | None,
        volume_flow(N_("Flow of its leak test"), hint=N_("From its last protocol. No run may be slower.")),
    ] = None
    max_flow_m3_h: Annotated[float | None, volume_flow(N_("Upper limit of flow"))] = None
