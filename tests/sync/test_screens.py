"""The app's side of sync, by key presses."""

import pytest

from fieldtool.claims import Claim, Taken
from sync import identity
from sync.headquarters.replies import answer_bundle
from tests.support.laptop import Laptop
from tests.support.sample import PASSPHRASE, signed
from tests.support.server import Server
from tests.support.verifier import at_the_keys


async def test_the_app_shows_what_is_waiting_and_delivers_it_unasked(home):
    server, laptop = Server(home), Laptop(home)
    laptop.sign()
    async with at_the_keys(laptop.store) as user:
        await user.see("outbox: 1")
        laptop.enrol(server)
        await user.see("Delivered: 1. In the outbox: 0.")
        await user.see("Sample No. Date")  # The corner, a moment later, has nothing after the name.
    server.stop()


async def test_a_verifier_with_no_link_uses_a_stick_replaces_the_key_and_starts_a_correction(home, tmp_path):
    server, laptop = Server(home), Laptop(home)
    record = signed(laptop.store)
    async with at_the_keys(laptop.store) as user:
        await user.press("f9")
        await user.choose("Exchange by USB stick")
        await user.submit(
            {"folder": tmp_path, "code": server.office.invite("Sample"), "passphrase": PASSPHRASE}
        )
        await user.see("Records in it: 1.")
        name, reply, _content = answer_bundle(
            server.office, "test", next(tmp_path.glob("*.bundle")).read_bytes()
        )
        (tmp_path / name).write_bytes(reply)
        await user.idle()
        await user.press("f2")
        await user.see("Delivered: 1.")
        await user.idle()

        await user.press("escape", "f9")
        await user.choose("Replace your key")
        await user.submit({"old": PASSPHRASE, "passphrase": "another one", "again": "another one"})
        await user.see("Your key is replaced.")

        await user.press("enter")
        await user.see("protocol.pdf")
        await user.idle()
        await user.press("f4", *"a slip", "enter")
        await user.see("Review and sign")
        correction, original = laptop.store.verifications.latest()
        Claim(original.id, "It", laptop.store.folder).release()
        with pytest.raises(Taken):
            Claim(correction.id, "It", laptop.store.folder)
    server.stop()
    assert identity.require_identity(laptop.store).former_keys == [record.public_key]
    assert [each.state for each in laptop.store.verifications.latest()] == ["open", "delivered"]
