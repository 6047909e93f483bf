"""Each proving procedure at the keys, from its series to a signature; and its unattended demo."""

import json

import pytest

from sync import messages
from sync.envelope import Envelope
from tests.support.commands import fieldtool
from tests.support.proving import brought_to, run_at, table_of
from tests.support.sample import PASSPHRASE
from tests.support.verifier import at_the_keys

AT_METER = {"meter_temperature_c": 20.0, "meter_pressure_mpa": 0.6}
BY_PROVER = {"route": "prover", "working_density_kg_m3": None}
SERIES = {  # The prover's volume or mass, K, what else a run records, and changes to the sample.
    "mi-3380": (2.493735, 6150, AT_METER, {}),
    "mi-3151": (2.493735 * 0.88, 72_000, {"water_pct": 12.0}, {}),
    "mp-0933": (0.498712 * 0.88, 72_000, {}, {}),
    "micro-motion": (0.120315 * 0.88, 72_000, {"rod_temperature_c": 20.0}, {"scope": BY_PROVER}),
}
# Typing is slow, and the other two forms hold nothing that these and МИ 1974's do not.
TYPED = {"mp-0933": "Preliminary run", "micro-motion": "Run 1 at point 1 is saved."}


@pytest.mark.parametrize("procedure_id", SERIES)
async def test_runs_from_the_keyboard_and_a_table_lead_to_a_signature(store, tmp_path, procedure_id):
    amount, factor, more, changes = SERIES[procedure_id]
    guide = brought_to(store, procedure_id, "series", **changes)
    plan = guide.series(guide.current()).view().plan
    runs = [
        run_at(amount, flow, factor * (1 + offset * 3e-5), **more, point=point)
        for point, flow in plan.items()
        for offset in (-2, -1, 0, 1, 2)
    ]
    (tmp_path / "runs.csv").write_text(table_of(runs))
    async with at_the_keys(store) as user:
        await user.press("enter")
        if procedure_id in TYPED:
            await user.press("f4")
            await user.submit(run_at(amount, plan[1], factor * 1.00001, **more))
            await user.see(TYPED[procedure_id])
        await user.press("insert")
        user.app.screen.focused.value = str(tmp_path / "runs.csv")  # Too long to type key by key.
        await user.press("f2")
        await user.idle()
        await user.see("Runs taken from the table: 15.")
        await user.press("enter")
        await user.see("Errors as the runs stand")
        await user.see("Θ_Σ")
        await user.press("escape", "f2")
        await user.see(f"FIT by {guide.procedure.document}")
        await user.press("f2", *PASSPHRASE, "enter")
        await user.see("protocol.pdf, certificate.pdf")
    (signed,) = store.verifications.latest()
    assert signed.verdict == "fit"


async def test_a_systems_own_ranges_are_typed_as_two_ends(store):
    guide = brought_to(store, "mp-0933", "meter")
    async with at_the_keys(store) as user:
        await user.press("enter", "escape", "home", "down", "enter")
        await user.see("0.5 … 2.75")
        await user.submit({"temperature_c": "30; 5"})
        await user.see("give a lower and a higher end")
        await user.submit({"temperature_c": "-5,5 - 30"})
    system = store.verifications.reopen(guide.journal.id, "Sample").draft["system"]
    assert (system["temperature_c"], system["pressure_mpa"]) == ([-5.5, 30], [0.5, 2.75])


# The simulated meter's own factor at its nominal flow, which is the middle point's or close to it.
@pytest.mark.parametrize(
    ("procedure_id", "factor"),
    [("mi-3380", 6150), ("mi-3151", 72_000), ("mp-0933", 72_000 / 71_960), ("micro-motion", 72_000 / 72_030)],
)
def test_the_unattended_demo_finds_the_simulated_meters_factor(tmp_path, procedure_id, factor):
    done = fieldtool("demo", procedure_id, "--unattended", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    record = json.loads(Envelope.parse((tmp_path / "record.json").read_bytes(), messages.RECORD).payload)
    assert record["verdict"] == "fit"
    assert record["result"]["points"][1]["factor"] == pytest.approx(factor, rel=1.5e-4)
