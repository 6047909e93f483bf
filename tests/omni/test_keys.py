"""The bench by key presses: in each scheme over the links, and once wholly by hand."""

import re

import pytest

from tests.support.bench import answers, is_safe, let_pass, linked, rig_for, shown, small, started
from tests.support.sample import PASSPHRASE
from tests.support.verifier import at_the_keys


async def next_request(user, page):
    """What the page asks, or None once the bench has stopped."""
    await user._wait(
        lambda: not page.working or (page.shown and page.shown is page._operator.request), "a request"
    )
    await user.app.settle()
    return page.shown if page.working else None


async def wire_as_asked(user):
    page = user.app.screen
    await user.press("f5")
    while await next_request(user, page):
        await user.see("Wire this, and take off any other leads:")
        await user.press("enter")


async def sign(user, verdict):
    await user.press("f2")
    await user.see(f"{verdict} by ИЦРМ-МП-197-20")
    await user.press("f2", *PASSPHRASE, "enter")
    await user.see("protocol.pdf")


@pytest.mark.parametrize("scheme", [1, 2, 3])
async def test_each_scheme(store, scheme):
    given = answers(mode={"scheme": 1}) if scheme == 1 else small(scheme)
    rig = rig_for(given)
    with linked(store, rig) as links:
        started(store, given | links, until="signals" if scheme == 1 else "bench")
        async with at_the_keys(store) as user:
            await user.press("enter")
            if scheme == 1:  # These pages are the same in every scheme.
                await user.see("Trial signals (8.2)")
                await wire_as_asked(user)
                await user.press("f2")
                await user.submit(given["firmware"])
                await user.confirm_all()
                await user.press("f5")
                await user.see("→ input 1, meter temperature")
                await user.press("escape")
                await user.see("Paused.")
            await wire_as_asked(user)
            await user.see({1: "18 of 18 made", 2: "17 of 17 made", 3: "20 of 20 made"}[scheme])
            await user.see({1: "(±0.025; M.1.1)", 2: "(±0.025; A.4.2)", 3: "(±0.025; A.4.3)"}[scheme])
            await sign(user, "FIT")
    assert is_safe(rig)


async def test_quitting_leaves_the_bench_safe(store):
    rig = rig_for(small(2))
    with linked(store, rig) as links:
        started(
            store,
            small(2)
            | {"generator_link": links["generator_link"], "calibrator_link": links["calibrator_link"]},
        )
        async with at_the_keys(store) as user:
            await user.press("enter", "f5")
            await user.see("Wire this")
            await user.press("enter")
            await user.see("type what it shows")
            assert not is_safe(rig)
    assert is_safe(rig)


async def test_what_hands_left_on_is_not_forgotten(store):
    started(store, small(2))
    async with at_the_keys(store) as user:
        await user.press("enter", "f5")
        await user.see("Wire this")
        await user.press("enter")
        await user.see("resistance, four wires: 100 Ω")
        await user.press("escape")
        await user.see("On Calibrator 9100, switch the outputs off.")
        await user.press("escape")
        await user.see("Work by hand was cut short.")
        await user.press("escape", "escape", "enter", "f5")  # Leave, open it again, and try to go on.
        await user.see("Work by hand was cut short.")
        await user.press("enter", "f5")
        await user.see("Wire this")


def obey(rig, text):
    """Work the simulator's panels as the screen says, knowing nothing but its words."""
    for number in re.findall(r"current output 1 → input (\d+)", text):
        rig.inputs.wires[f"input_{number}"] = 1
    if "pulse inputs of runs 1" in text:
        rig.inputs.wires["run_1"] = 1
    for level in re.findall(r"current output 1: (\d+) mA", text):
        rig.generator.settings |= {"current_1.value": float(level), "current_1.on": 1}
    for quantity, value in re.findall(r"meter (\w+), run 1: ([\d.]+)", text):
        rig.inputs.overrides |= {f"meter_{quantity}_1": float(value), f"meter_{quantity}_1_on": 1}
    for pulses, hertz in re.findall(r"a burst of (\d+) pulses at (\d+) Hz", text):
        rig.generator.settings |= {"burst.pulses": float(pulses), "burst.frequency": float(hertz)}
        rig.generator.commands["burst.start"]()
    if "switch the outputs off" in text:
        rig.generator.settings["current_1.on"] = 0
    if "put these back as they were" in text:
        rig.inputs.overrides.clear()
    let_pass(rig)


async def test_wholly_by_hand_with_one_slip(store):
    given = small(
        2,
        mode={"algorithm": "api1980"},
        liquid={"base_density_kg_m3": 850},
        equipment={"runs": [{"k_factor": 6000}], "densitometers": 0},
        scope={"volume": False, "net_volume": False, "mass": False},
    )
    given["inputs"]["rows"] = [row | {"signal": "current"} for row in given["inputs"]["rows"][:2]]
    rig, slips = rig_for(given), ["5"]

    async def attend(user):
        page = user.app.screen
        await user.press("f5")
        while request := await next_request(user, page):
            await user.see(request.lines[-1] if request.lines else request.heading)
            if not request.model:
                obey(rig, user.screen())
                await user.press("enter")
            for name in request.model.model_fields if request.model else ():
                value = shown(rig, re.sub(r"(\d)_", r"\1.", name))
                typed = slips.pop() if slips else f"{value:.3f}".replace(".", ",")
                if request.offered:
                    assert request.offered[name] == value
                await user.press(*("" if request.offered else typed), "enter")

    guide = started(store, given)
    async with at_the_keys(store) as user:
        await user.press("enter")
        await attend(user)
        await user.see("Input 1, meter temperature: the error of signal is 6.2500 %")  # (5 − 4)/16.
        assert is_safe(rig)
        await user.press("f7", *"slip", "enter")
        await attend(user)
        await user.see("12 of 12 made")
        await sign(user, "FIT")
    assert is_safe(rig)
    guide = store.verifications.reopen(guide.journal.id, "Sample")
    assert not guide.progress.simulated
    assert [each.reason for each in guide.job().repeats] == ["slip"]
