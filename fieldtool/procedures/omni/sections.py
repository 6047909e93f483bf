"""Section 9, A to P, as a table to lay beside the document.

A rule's error follows from its deviation and its terms:

    scheme 1   δ = δ′ = (shown − expected)/expected·100
    scheme 2   δ = 1.1·√(δ′² + Σ (k·Δ)²)
    scheme 3   δ = 1.1·√((δ′ + Σ δ′_ρ)² + Σ (k·Δ)²)

A check with no terms is δ′ in every scheme.
"""

from fieldtool.procedures.omni.channels import Position
from fieldtool.procedures.omni.rules import By, Rule, Term, Variants, either
from fieldtool.procedures.omni.state import State

# The places, as the document writes them: ПР, ПП, ПУ, ПП(ПУ) and ПРО.
PR, PP, PU, PP_PU, PRO = "meter", "densitometer", "prover", "prover_densitometer", "master"
Terms = tuple[Term, ...]


def liquid(*places: str) -> Terms:
    return tuple(Term(By.LIQUID, place) for place in places)


def sensor(*places: str) -> Terms:
    return tuple(Term(By.SENSOR, place) for place in places)


WATER = (Term(By.WATER, "water"),)
WALLS = (Term(By.WALLS, PU),)
FILLED_PROVER = (Term(By.LIQUID | By.WALLS, PU), Term(By.ROD, "rod"))
SAMPLING_SENSOR = (Term(By.LIQUID | By.SENSOR, PP_PU),)
METER: tuple[Position, ...] = ("meter",)
PROVER: tuple[Position, ...] = ("prover",)


def counted(s: State) -> float:
    return s.counted


def corrected(s: State) -> float:
    """V_ну in m³. (A.5), (C.5)."""
    return s.counted * s.factor(PR)


def weighed(s: State) -> float:
    """V_ну in m³. (B.5), (D.5), (F.5)."""
    return s.counted / s.base_density * 1000


def rescaled(s: State) -> float:
    """V_ну in m³. (E.5)."""
    return s.counted * s.density / s.base_density


# fmt: off
# By algorithm and meter, then by quantity. Volumes are in m³, masses in t.
TOTALS: dict[tuple[str, str], dict[str, Rule]] = {
    ("api2007", "volume"): {
        "volume":          Rule("A.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("A.2", 2, corrected, liquid(PP, PR)),
        "net_volume":      Rule("A.3", 2, lambda s: corrected(s) * s.dry, liquid(PP, PR) + WATER),
        "mass":            Rule("A.4", 3, lambda s: corrected(s) * s.base_density / 1000,
                                liquid(PP, PR) + sensor(PP), METER),
    },
    ("api2007", "mass"): {
        "mass":            Rule("B.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("B.2", 3, weighed, liquid(PP) + sensor(PP), METER),
        "volume":          Rule("B.3", 3, lambda s: weighed(s) / s.factor(PR),
                                liquid(PP, PR) + sensor(PP), METER),
        "net_volume":      Rule("B.4", 3, lambda s: weighed(s) * s.dry,
                                liquid(PP) + sensor(PP) + WATER, METER),
    },
    ("api1980", "volume"): {
        "volume":          Rule("C.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("C.2", 2, corrected, liquid(PR)),
        "net_volume":      Rule("C.3", 2, lambda s: corrected(s) * s.dry, liquid(PR) + WATER),
        "mass":            Rule("C.4", 2, lambda s: corrected(s) * s.base_density / 1000, liquid(PR)),
    },
    ("api1980", "mass"): {
        "mass":            Rule("D.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("D.2", 0, weighed),
        "volume":          Rule("D.3", 2, lambda s: weighed(s) / s.factor(PR), liquid(PR)),
        "net_volume":      Rule("D.4", 2, lambda s: weighed(s) * s.dry, WATER),
    },
    ("mass", "volume"): {
        "volume":          Rule("E.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("E.2", 3, rescaled, sensor(PP), METER),
        "mass":            Rule("E.3", 3, lambda s: s.counted * s.density / 1000, sensor(PP), METER),
        "net_volume":      Rule("E.4", 3, lambda s: rescaled(s) * s.dry, sensor(PP) + WATER, METER),
    },
    ("mass", "mass"): {
        "mass":            Rule("F.1", 0, counted, limit_pct=0.005),
        "standard_volume": Rule("F.2", 0, weighed),
        "volume":          Rule("F.3", 3, lambda s: s.counted / s.density * 1000, sensor(PP), METER),
        "net_volume":      Rule("F.4", 3, lambda s: weighed(s) * s.dry, WATER, METER),
    },
}






# By algorithm and meter. The value is what passes the meter in one run, in m³ or kg.
PROVINGS: dict[tuple[str, str], Variants] = {
    ("api2007", "volume"): either(
        Rule("G", 2, lambda s: s.swept * s.ratio(PU, PR), liquid(PP, PR) + FILLED_PROVER)),
    ("api1980", "volume"): either(
        Rule("H", 0, lambda s: s.swept * s.ratio(PU, PR), liquid(PR) + FILLED_PROVER)),
    ("mass", "volume"): Variants(
        Rule("I", 3, lambda s: s.swept * s.prover_density / s.density,
             sensor(PP, PP_PU) + WALLS, METER + PROVER),
        Rule("I", 3, lambda s: s.swept, WALLS, METER)),
    ("api2007", "mass"): Variants(
        Rule("J", 3, lambda s: s.swept * s.prover_density, sensor(PP_PU) + liquid(PU), PROVER),
        Rule("J", 3, lambda s: s.swept * s.density * s.ratio(PU, PP), liquid(PP, PU), METER)),
    ("api1980", "mass"): Variants(
        Rule("K", 3, lambda s: s.swept * s.prover_density, sensor(PP_PU), PROVER),
        Rule("K", 3, lambda s: s.swept * s.density * s.ratio(PU, PR), sensor(PP) + liquid(PR, PU), METER)),
    ("mass", "mass"): Variants(
        Rule("L", 3, lambda s: s.swept * s.prover_density, sensor(PP_PU), PROVER),
        Rule("L", 3, lambda s: s.swept * s.density, sensor(PP), METER)),
}

# By algorithm, meter and master. The value is MF_p.
COMPARISONS: dict[tuple[str, str, str], Variants] = {
    ("api2007", "volume", "volume"): either(
        Rule("M.1", 2, lambda s: s.rates * s.ratio(PRO, PR), liquid(PR, PRO))),
    ("api1980", "volume", "volume"): either(
        Rule("M.2", 2, lambda s: s.rates * s.ratio(PRO, PR), liquid(PR, PRO))),
    ("mass", "volume", "volume"): Variants(
        Rule("M.3", 3, lambda s: s.rates * s.prover_density / s.density, sensor(PP, PP_PU), METER + PROVER),
        Rule("M.3", 3, lambda s: s.rates, sensor(PP), METER)),
    ("api2007", "mass", "volume"): Variants(
        Rule("N.1", 3, lambda s: s.rates * s.prover_density * s.ratio(PRO, PP_PU),
             SAMPLING_SENSOR + liquid(PRO), PROVER, sampled_by="prover"), None),
    ("api1980", "mass", "volume"): either(
        Rule("N.2", 2, lambda s: s.rates * s.base_density * s.factor(PRO), liquid(PRO))),
    ("mass", "mass", "volume"): Variants(
        Rule("N.3", 3, lambda s: s.rates * s.prover_density, sensor(PP_PU), PROVER), None),
    ("api2007", "volume", "mass"): Variants(
        Rule("O.1", 3, lambda s: s.rates / s.prover_density * s.ratio(PP_PU, PR),
             SAMPLING_SENSOR + liquid(PR), PROVER, sampled_by="prover"), None),
    ("api1980", "volume", "mass"): Variants(
        Rule("O.2", 3, lambda s: s.rates / s.prover_density * s.ratio(PRO, PR),
             sensor(PP_PU) + liquid(PR, PRO), PROVER), None),
    ("mass", "volume", "mass"): either(
        Rule("O.3", 3, lambda s: s.rates / s.density, sensor(PP), METER)),
    **{(algorithm, "mass", "mass"): either(Rule("P.1.1", 0, lambda s: s.rates))
       for algorithm in ("api2007", "api1980", "mass")},
}
# fmt: on
