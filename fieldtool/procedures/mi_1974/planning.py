"""Which flows to prove at. 6.3.1 to 6.3.3."""

import math
from itertools import pairwise

from fieldtool.errors import InputError
from fieldtool.language import _
from fieldtool.metrology.rounding import as_given
from fieldtool.procedures.mi_1974.conditions import WIDEST_STEP, spacing_breach
from fieldtool.procedures.mi_1974.job import TurbineJob
from fieldtool.procedures.mi_1974.meter import Meter
from fieldtool.procedures.proving.planning import (
    checked_flows,
    refuse,
    require_leak_tested,
    require_prover_can_pass,
)
from fieldtool.procedures.steps.series import Plan

LEAST_POINTS = {"polynomial": 3, "parabolas": 5}  # Two parabolas of three points share one.


def suggest_flows(meter: Meter) -> list[float]:
    if meter.role == "working":
        return _even_flows(meter, meter.curve)
    working = _even_flows(meter, meter.working_curve or meter.curve)
    ends = [working[0], working[-1]]
    match meter.working_curve:
        case "constant":
            control = ends
        case "subranges":
            control = working
        case _:
            control = [round((low + high) / 2, 2) for low, high in pairwise(working)]
    if meter.role == "control":
        return control
    # Judged as a working meter too, so it needs the ends (6.3.3) and a working meter's spacing.
    own = _even_flows(meter, meter.curve)
    flows = sorted({*control, *ends})
    return flows if len(flows) >= len(own) else own


def check_plan(job: TurbineJob, plan: Plan) -> None:
    flows, prover = checked_flows(plan, 1), job.prover
    refuse("6.3.1", spacing_breach(job, flows))
    check_flows(
        flows[0], flows[-1], job.meter.max_flow_m3_h, prover.leak_test_flow_m3_h, prover.max_flow_m3_h
    )


def check_flows(
    low: float, high: float, meter_limit: float | None, leak_test: float | None, prover_limit: float | None
) -> None:
    require_leak_tested(low, leak_test, "4.7", "flow_min_m3_h")
    if meter_limit and high > meter_limit:
        text = _("The meter's upper limit is {flow} m³/h (1.2)", flow=as_given(meter_limit))
        raise InputError(text, "flow_max_m3_h")
    require_prover_can_pass(high, prover_limit, "2.1.1")


def _even_flows(meter: Meter, curve: str) -> list[float]:
    """The fewest evenly spaced points that lie no further apart than 6.3.1 allows, once rounded."""
    low, high, limit = meter.flow_min_m3_h, meter.flow_max_m3_h, meter.max_flow_m3_h
    assert low and high and limit
    widest = WIDEST_STEP * limit
    steps = max(math.ceil(round((high - low) / widest, 9)), LEAST_POINTS.get(curve, 2) - 1)
    exact = [low + (high - low) * step / steps for step in range(1, steps)]
    for places in range(max(0, 2 - math.floor(math.log10(high))), 7):
        flows = [low, *(round(flow, places) for flow in exact), high]
        if all(0 < round(b - a, 9) <= round(widest, 9) for a, b in pairwise(flows)):
            break
    return flows
