"""Each proving procedure at the keys, from its first form to its signed papers."""

import pytest

from fieldtool.guide.sample import Sample
from screens.steps.checklist import ChecklistPage
from screens.steps.form import StepFormPage
from screens.steps.series import SeriesPage
from screens.steps.trial import TrialPage
from tests.support.proving import COMPACT_T, ON_RIG, SYSTEM_T, answers_of, brought_to, run_at, table_of
from tests.support.sample import PASSPHRASE
from tests.support.verifier import at_the_keys

PIPE_M3 = 2.493735
AT_METER = {"meter_temperature_c": 20.0, "meter_pressure_mpa": 0.6}
ROD = {"rod_temperature_c": 20.0}


def series_at(flows, amount, factor, count=5, **more):
    return [
        run_at(amount, flow, factor * (1 + (run - count // 2) * 3e-5), **more, point=point)
        for point, flow in flows.items()
        for run in range(count)
    ]


def even(procedure_id):
    low, high = (flow for name, flow in answers_of(procedure_id)["scope"].items() if name.startswith("flow_"))
    return {1: low, 2: (low + high) / 2, 3: high}


FAST = {2: 130, 3: 200}  # By the transfer meter, whose K is 12 000 a m³: 24 000 pulses are 1.76 t.
TRANSFER = {"transfer_pulses": 24_000, "transfer_temperature_c": 20.0, "transfer_pressure_mpa": 0.6}
BOTH_ROUTES = [
    series_at(FAST, COMPACT_T, 12_000 / 0.88, 7, **AT_METER, **ROD),
    series_at({1: 60}, COMPACT_T, 72_000, **ROD) + series_at(FAST, 1.76, 72_000, **TRANSFER),
]
WEIGHINGS = [
    {"point": point, "time_s": 3600 / flow, "meter_mass_t": mass, "rig_mass_t": 1}
    for point, flow in enumerate((60, 100, 200), 1)
    for mass in (1.001, 0.999)
]
WALKS = {  # The procedure, changes to its sample, a table for each series, and the factor that they hold.
    "mi-3380": ("mi-3380", {}, [series_at(even("mi-3380"), PIPE_M3, 6150, **AT_METER)], 6150),
    "mi-3151": ("mi-3151", {}, [series_at(even("mi-3151"), PIPE_M3 * 0.88, 72_000, water_pct=12.0)], 72_000),
    "mp-0933": ("mp-0933", {}, [series_at(even("mp-0933"), SYSTEM_T, 71_928)], 72_000 / 71_928),
    "micro-motion": ("micro-motion", {}, BOTH_ROUTES, 1),
    "weighing rig": ("micro-motion", ON_RIG, [WEIGHINGS], 1),
}


@pytest.mark.parametrize(("procedure_id", "changes", "tables", "factor"), WALKS.values(), ids=WALKS)
async def test_from_the_first_form_to_the_papers(store, tmp_path, procedure_id, changes, tables, factor):
    answers, tables = answers_of(procedure_id, **changes), iter(tables)
    async with at_the_keys(store, Sample(procedure_id, answers, PASSPHRASE)) as user:
        await user.press("f2", "enter")
        await user.see("Site")
        while isinstance(page := user.app.screen, StepFormPage | ChecklistPage | SeriesPage):
            if isinstance(page, TrialPage):
                await user.press("f4", "9", "enter")
            if isinstance(page, ChecklistPage):
                await unpainted(user, ["enter"] * len(page.walk.guide.items(page.step)))
            if isinstance(page, SeriesPage):
                await load_table(user, tmp_path / "runs.csv", next(tables))
            await user.press("f2")
            assert user.app.screen is not page, user.screen()
        await user.see("FIT by")
        await user.press("f2")
        await unpainted(user, PASSPHRASE)
        await user.press("enter")
        await user.see("certificate.pdf")
    (signed,) = store.verifications.latest()
    points = store.verifications.reopen(signed.id, "Sample").result().points
    assert signed.verdict == "fit"
    assert [point.factor for point in points] == pytest.approx([factor] * 3, rel=2e-4)


async def unpainted(user, keys):
    """Painting the page after each of these keys would cost more than the keys do."""
    with user.app.batch_update():
        await user.press(*keys)


async def load_table(user, path, runs):
    path.write_text(table_of(runs))
    await user.press("insert")
    user.app.screen.focused.value = str(path)  # Too long to type key by key.
    await user.run("f2")
    await user.see(f"Runs taken from the table: {len(runs)}.")


async def type_run(user, run):
    await user.press("enter", "f4")
    with user.app.batch_update():
        await user.fill(run)
    await user.press("f2")


async def test_a_typed_run_checks_the_flow_and_the_errors_show_before_signing(store, tmp_path):
    brought_to(store, "mp-0933", "series")
    async with at_the_keys(store) as user:
        await type_run(user, run_at(SYSTEM_T, 45, 72_000))
        await user.see("Preliminary run")
        await user.see("runs made: 0 of 5")
        await load_table(user, tmp_path / "runs.csv", series_at(even("mp-0933"), SYSTEM_T, 72_000))
        await user.press("enter")
        await user.see("Errors as the runs stand")
        await user.see("Θ_Σ")


async def test_a_run_by_the_compact_prover_is_typed(store):
    brought_to(store, "micro-motion", "series", scope={"route": "prover", "working_density_kg_m3": None})
    async with at_the_keys(store) as user:
        await type_run(user, run_at(COMPACT_T, 60, 72_000, **ROD))
        await user.see("Run 1 at point 1 is saved.")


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
