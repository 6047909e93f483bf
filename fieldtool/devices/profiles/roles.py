"""The names of points that provings, checks and archives look for, and what each is called on screen."""

from fieldtool.devices.profiles.point import Point
from fieldtool.language import N_, _

GROUPS = {
    "status": N_("Prover: {label}"),
    "run": N_("Run: {label}"),
    "second_run": N_("2nd pair: {label}"),
    "commands": N_("Command: {label}"),
    "login": N_("Login: {label}"),
    **dict.fromkeys(("check", "check_status", "check_run"), N_("Check: {label}")),
    "archives": N_("Newest record: {label}"),
}
# Where a meter check gives a name another meaning than a proving does.
OWN_LABELS = {"check_status.running": N_("checking now"), "check_run.time_s": N_("time counted")}
LABELS = {
    "flow": N_("volume flow"),
    "mass_flow": N_("mass flow"),
    "total_m3": N_("volume totalizer"),
    "meter_temperature_c": N_("meter temperature"),
    "meter_pressure_mpa": N_("meter pressure"),
    "prover_temperature_c": N_("prover temperature"),
    "prover_pressure_mpa": N_("prover pressure"),
    "rod_temperature_c": N_("rod temperature"),
    "density_kg_m3": N_("liquid density"),
    "densitometer_temperature_c": N_("densitometer temperature"),
    "densitometer_pressure_mpa": N_("densitometer pressure"),
    "viscosity_cst": N_("liquid viscosity"),
    "water_pct": N_("water content"),
    "transfer_pulses": N_("transfer meter pulses"),
    "transfer_temperature_c": N_("transfer meter temperature"),
    "transfer_pressure_mpa": N_("transfer meter pressure"),
    "serial_number": N_("instrument's serial No."),
    "time_s": N_("piston's time"),
    "pulses": N_("meter pulses"),
    "passes": N_("passes averaged"),
    "section": N_("No. of the volume"),
    "computer_k_factor": N_("its own K-factor"),
    "number": N_("its number"),
    "running": N_("proving now"),
    "complete": N_("run complete"),
    "aborted": N_("run aborted"),
    "finished": N_("count of ended runs"),
    "abort_cause": N_("cause of the abort"),
    "prove": N_("start a run"),
    "abort": N_("abort the run"),
    "check": N_("start a check"),
    "abort_check": N_("abort the check"),
    "working_line": N_("working line"),
    "control_line": N_("control line"),
    "duration_s": N_("set duration"),
    "meter_mass_t": N_("working meter's mass"),
    "control_mass_t": N_("control meter's mass"),
    "meter_volume_m3": N_("working meter's volume"),
    "control_volume_m3": N_("control meter's volume"),
    "control_temperature_c": N_("control temperature"),
    "control_pressure_mpa": N_("control pressure"),
    "two_hour": N_("operational"),
    "shift": N_("shift"),
    "daily": N_("daily"),
}
SHIPPED_MEANINGS = (N_("stopped by the operator"), N_("no detector signal"))
_LIVE = "flow mass_flow total_m3 meter_temperature_c meter_pressure_mpa prover_temperature_c"
_PAIR = "time_s pulses section computer_k_factor"
_RUN = (
    "number passes prover_temperature_c prover_pressure_mpa meter_temperature_c meter_pressure_mpa "
    "rod_temperature_c density_kg_m3 densitometer_temperature_c densitometer_pressure_mpa viscosity_cst "
    "water_pct transfer_pulses transfer_temperature_c transfer_pressure_mpa"
)
ROLES = [
    prefix + name
    for prefix, names in {
        "": f"{_LIVE} serial_number",
        "status.": "running complete aborted finished abort_cause",
        "run.": f"{_PAIR} {_RUN}",
        "second_run.": _PAIR,
        "commands.": "prove abort",
    }.items()
    for name in names.split()
]


def meaning_of(point: Point, code: float) -> str:
    """In the profile's own words, unless it is a shipped profile's."""
    meaning = point.meanings().get(int(code), "")
    return _(meaning) if meaning in SHIPPED_MEANINGS else meaning


def label_of(name: str, point: Point | None = None) -> str:
    group, _dot, last = name.rpartition(".")
    if last not in LABELS or (group and group not in GROUPS):
        return (point and point.note) or name
    label = _(OWN_LABELS.get(name, LABELS[last]))
    return _(GROUPS[group], label=label) if group else label[0].upper() + label[1:]
