"""The materials of provers, as forms offer them."""

from fieldtool.fields import Choice, When
from fieldtool.language import N_

PIPE, COMPACT = When("kind", "pipe"), When("kind", "compact")
SUSPECT_ELASTICITY_MPA = 1.0e5  # Printed for stainless steel, whose real modulus is about twice that.
PASSPORT_FIRST = N_("Fills in α and E from the document's table. The passport's own values take precedence.")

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
    hint=N_(
        "Fills in α and E from the document's table, whose E for stainless steel is about half the real one."
    ),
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
