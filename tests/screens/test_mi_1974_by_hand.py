"""The pages off the smooth path, with readings typed."""

import pytest

from fieldtool import language
from tests.support.sample import ANSWERS, PASSPHRASE, fill_point, started, typed_run
from tests.support.verifier import at_the_keys


async def test_a_burst_of_keys_is_taken_in_order_and_a_slip_can_be_corrected(store):
    started(store)
    run = typed_run(180, 6150, pulses=15336.471)
    async with at_the_keys(store) as user:
        burst = [
            key
            for value in run.values()
            for key in (*str(value).replace(".", ","), "7", "backspace", "enter")
        ]
        await user.press("enter", "f4", *burst)
        await user.see("Run 1 at point 1 is saved.")
        assert run.items() <= store.verifications.reopen("1", "").draft["runs"][0].items()
        await user.press("f7")
        await user.submit({"pulses": 15400.5})
        await user.see("Reason: missing")
        await user.submit({"reason": "misread the display"})
        await user.see("15400.5")


async def test_bad_input_gets_one_line_and_the_form_keeps_the_rest(store):
    started(store, until="meter")
    async with at_the_keys(store) as user:
        await user.press("enter")
        await user.submit(ANSWERS["meter"] | {"type": "[bold]x[/", "pressure_drop_mpa": "abc"})
        await user.see("Pressure drop ΔP: “abc” is not allowed; give a number from")
        await user.press("escape", "enter")
        await user.see("[bold]x[/")
        await user.submit({"pressure_drop_mpa": "0,05"})
        await user.see("3/13 Prover")
        await user.press("escape", "escape")
        await user.see("[bold]x[/ № 0001")


async def test_instruments_are_offered_again_but_an_expired_standard_is_blocked(store):
    prover = next(step for step in started(store).steps if step.id == "prover")
    store.catalogue.keep(prover, ANSWERS["prover"] | {"valid_until": "2020-01-31"})
    async with at_the_keys(store) as user:
        await user.start("МИ 1974")
        await user.press("enter", "f2", "enter", "f2")
        await user.see("ТПУ-1100 (образец) · 0002, valid until 31.01.2020")
        await user.press("enter", "f2")
        await user.see("expired on 31.01.2020, so it cannot be used (2.2)")
        await user.submit({"valid_until": "31.01.2099"})
        await user.see("4/13 Flow computer")


@pytest.mark.parametrize(
    ("tongue", "verdict", "wrong"),
    [("en", "UNFIT by МИ 1974", "Wrong passphrase"), ("ru", "НЕ ГОДЕН по МИ 1974", "Неверный пароль")],
)
async def test_a_failed_inspection_ends_as_unfit_with_its_reason(store, tongue, verdict, wrong):
    language.choose(tongue)
    started(store, until="inspection")
    async with at_the_keys(store) as user:
        await user.press("enter", "enter", "f8", *"трещина", "enter")
        await user.see(verdict)
        await user.see("трещина (6.1)")
        await user.press("f2", *"guess", "enter")
        await user.see(wrong)
        await user.press("ctrl+u", *PASSPHRASE, "enter")
        await user.see("notice.pdf")
    assert store.verifications.find("1").verdict == "unfit"


async def test_a_point_is_added_and_a_flawed_run_is_flagged_at_once(store):
    guide = started(store)
    fill_point(guide.series(guide.current()), 1, offsets=[0])
    async with at_the_keys(store) as user:
        await user.press("enter", "f3", "f4")
        await user.submit({"flow": 240})
        await user.press("f2")
        await user.see("4: 240 0/5")
        await user.press("f4")
        await user.submit(typed_run(190, 6150))
        await user.see("! 4.7")
        await user.see("Point 1, run 2: flow strayed by 5.6 % from its setting")  # 190/180.


async def test_an_abandoned_verification_keeps_its_reason_and_takes_no_more(store):
    started(store)
    async with at_the_keys(store) as user:
        await user.press("enter", "escape", "f8", *"line shut down", "enter")
        await user.see("abandoned")
        await user.press("enter", "enter")
        await user.see("Abandoned: line shut down")
