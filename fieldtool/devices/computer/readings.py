"""What a flow computer gives, named as a job's runs name their fields."""

from collections.abc import Sequence
from statistics import fmean

from fieldtool.devices.errors import LinkError
from fieldtool.language import _

Reading = dict[str, float]
LIVE = ("flow", "mass_flow", "meter_temperature_c", "meter_pressure_mpa", "prover_temperature_c")
FLOW_IN = {"m³/h": "flow", "t/h": "mass_flow"}
MEAN_FLOWS = {"flow": "meter_flow_m3_h", "mass_flow": "meter_flow_t_h"}


def is_stale(run: Reading, earlier: Reading, ended: Reading) -> bool:
    """No two runs share their time and count. A fresh number may have come in another request."""
    is_misnumbered = "number" in run and "finished" in ended and run["number"] != ended["finished"]
    return is_misnumbered or all(run.get(name) == earlier.get(name) for name in ("time_s", "pulses"))


def second_run(first: Reading, second: Reading) -> Reading:
    return {name: value for name, value in first.items() if name != "computer_k_factor"} | second


def steadiness(samples: Sequence[Reading]) -> Reading:
    """How far temperature and flow moved, from the live values polled during the run."""
    series = {
        name: [each[name] for each in samples] for name in LIVE if all(name in each for each in samples)
    }
    flows = series.get("flow") or series.get("mass_flow") or [0]
    if (mean := fmean(flows)) <= 0:
        raise LinkError(_("The meter showed no flow during the run; check its pickup"))
    found = {key: round(fmean(series[name]), 4) for name, key in MEAN_FLOWS.items() if name in series}
    found["flow_change_pct"] = round(max(abs(flow - mean) for flow in flows) / mean * 100, 3)
    if swings := [max(each) - min(each) for name, each in series.items() if name.endswith("temperature_c")]:
        found["temperature_change_c"] = round(max(swings), 4)
    return found
