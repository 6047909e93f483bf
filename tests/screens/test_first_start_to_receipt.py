import json

import pytest

from sync import messages
from sync.envelope import Envelope
from tests.support.commands import fieldtool, headquarters, simulator
from tests.support.sample import ANSWERS, PASSPHRASE
from tests.support.verifier import at_the_keys


async def test_a_new_user_verifies_a_meter_and_gets_a_receipt(empty_store, tmp_path):
    # The ninth launch, after the trial and the first point, is the third run at point 2.
    with simulator(tmp_path, "--pty", upsets={9: "outlier"}) as link, headquarters(tmp_path) as (url, code):
        async with at_the_keys(empty_store) as user:
            await user.see("Welcome to fieldtool")
            await user.submit(
                {"name": "Sample", "organisation": "Lab", "passphrase": PASSPHRASE, "again": PASSPHRASE}
            )
            await user.start("МИ 1974")
            for form in ("site", "meter", "prover", "computer", "scope", "liquid", "ambient"):
                await user.submit(ANSWERS[form])
            await user.see("2.06 × 0.0667 + 0.05 = 0.187 MPa")  # Formula (1), by hand.
            for _checklist in ("conditions", "preparation", "inspection"):
                await user.confirm_all()
            await user.submit(link)
            await user.run()
            await user.see("SIMULATED")
            await user.confirm_all()

            await make_runs(user, "Q 1", 5)
            await user.press("f2")
            await make_runs(user, "[2: 300", 5)
            await user.see("Point 2, run 3: an outlier")
            await user.press("f2")
            await make_runs(user, "excluded", 1)
            await user.press("f2")
            await make_runs(user, "[3: 420", 5)
            await user.see("The series is complete.")

            await user.press("f2")
            await user.see("FIT by МИ 1974-2004")
            await user.press("f2", *PASSPHRASE, "enter")
            await user.see("protocol.pdf, certificate.pdf")
            await user.see("The record waits in the outbox.")
            await user.press("f5")
            await user.submit({"url": url, "code": code, "passphrase": PASSPHRASE})
            await user.see("Headquarters has the record and has signed a receipt.")

    (listed,) = json.loads(fieldtool("list", "--json").stdout)
    assert (listed["state"], listed["verdict"], listed["simulated"]) == ("delivered", "fit", True)
    record = messages.open_record(Envelope.parse(empty_store.records.envelope(listed["id"]), messages.RECORD))
    # The simulated meter's own curve: 6150·(1 + 0.0006·(1 − 300/Q)). Five runs of 0.006 % noise allow 0.01 %.
    factors = [point["factor"] for point in record.result["points"]]
    assert factors == pytest.approx([6147.54, 6150.00, 6151.05], rel=1e-4)
    checked = fieldtool(
        "verify", "--known-only", empty_store.folder / "protocols" / record.number / "protocol.pdf"
    )
    assert checked.returncode == 0
    assert "This key is known: it belongs to Sample." in checked.stdout


async def make_runs(user, once_shown, count):
    await user.see(once_shown)
    for _run in range(count):
        await user.run()
