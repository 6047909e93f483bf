"""Which standard serves at which flow. 6.3.2."""

from fieldtool.procedures.steps.kinds import Draft

TRANSFER_SHARE, PROVER_SHARE = 0.15, 0.30  # Of their upper limits of flow.


def by_transfer(draft: Draft, flow: float) -> bool:
    """Whether a point at this flow, in t/h, is proved against the transfer meter."""
    meter = draft.get("meter", {})
    if meter.get("route") != "advised":
        return bool(meter.get("route") == "transfer")
    transfer, prover = (draft.get(table, {}).get("max_flow_m3_h") for table in ("transfer_meter", "prover"))
    if not transfer or not prover:
        return False  # Their forms are still to come.
    return flow >= _mass_flow(draft, max(TRANSFER_SHARE * transfer, PROVER_SHARE * prover))


def least_transfer_flow(draft: Draft) -> float:
    """Under this flow, in t/h, only the prover may serve."""
    return _mass_flow(draft, TRANSFER_SHARE * draft["transfer_meter"]["max_flow_m3_h"])


def _mass_flow(draft: Draft, flow_m3_h: float) -> float:
    density: float = draft["meter"]["working_density_kg_m3"]
    return flow_m3_h * density / 1000


def uses_transfer(draft: Draft) -> bool:
    return by_transfer(draft, draft.get("meter", {}).get("flow_max_t_h", 0))
