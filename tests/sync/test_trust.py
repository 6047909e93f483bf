"""Enrolment, keys' lives, and the link's protection."""

import ipaddress
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from fieldtool.errors import FieldtoolError, InputError
from storage.backup import back_up, restore
from sync import client, codes, identity, keys
from sync.headquarters import keyring
from sync.headquarters.office import Office
from sync.headquarters.tables import invitations
from sync.link import Refused, Route, Unreachable
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop
from tests.support.sample import PASSPHRASE
from tests.support.server import start_process


def revoke(server, laptop):
    with server.office.database.writing() as db:
        keyring.revoke(db, "test", keys.fingerprint(laptop.identity.key.public), "laptop lost")


def test_a_code_enrols_one_key_and_pins_the_servers(server, home, tmp_path):
    laptop, code = Laptop(home), fieldtool("hq", "invite", "Sample").stdout.strip()
    enrolled = fieldtool("enrol", server.url, code.lower().replace("-", " "), typed=PASSPHRASE + "\n")
    assert keys.fingerprint(server.office.public_key) in enrolled.stdout
    assert client.enrol(laptop.store, server.url, code, PASSPHRASE).public_key == server.office.public_key
    with pytest.raises(Refused, match="wrong, used or expired"):
        client.enrol(Laptop(tmp_path / "other").store, server.url, code, PASSPHRASE)


def test_an_expired_or_mistyped_code_is_refused(server, home):
    laptop, code = Laptop(home), server.office.invite("Sample")
    with pytest.raises(InputError, match="six groups"):
        client.enrol(laptop.store, server.url, code[:-1], PASSPHRASE)
    with server.office.database.writing() as db:
        db.execute(invitations.update().values(expires_at=datetime.now(UTC)))
    with pytest.raises(Refused, match="wrong, used or expired"):
        client.enrol(laptop.store, server.url, code, PASSPHRASE)
    assert client.headquarters_of(laptop.store) is None


def test_a_server_whose_key_the_code_does_not_name_is_not_pinned(server, home):
    laptop = Laptop(home)
    with server.office.database.writing() as db:
        code = keyring.invite(db, "test", "Sample", headquarters_key=laptop.identity.key.public)
    assert not codes.names(code, server.office.public_key)
    with pytest.raises(FieldtoolError, match="not from the headquarters that issued"):
        client.enrol(laptop.store, server.url, code, PASSPHRASE)
    assert client.headquarters_of(laptop.store) is None


def test_a_key_is_replaced_offline_and_its_records_still_count(laptop, server):
    stolen_key, before = laptop.key, laptop.sign()
    forged = laptop.record()
    laptop.rotate()
    between = laptop.sign()
    laptop.rotate()
    after = laptop.sign()
    assert laptop.sync().delivered == 3
    assert [server.row(each).status for each in (before, between, after)] == ["accepted"] * 3
    laptop.key = stolen_key
    server.post_record(laptop.envelope(forged).to_bytes())
    assert server.row(forged).flags == ["retired_key"]


def test_a_revoked_keys_record_is_held_whatever_date_it_claims(laptop, server):
    earlier = laptop.sign()
    laptop.sync()
    revoke(server, laptop)
    backdated = laptop.sign(signed_at=earlier.signed_at - timedelta(days=30))
    report = laptop.sync()
    assert (server.row(earlier).status, server.row(backdated).flags) == ("accepted", ["revoked_key"])
    assert (laptop.state(backdated), report.revoked, report.updates) == ("flagged", True, 0)
    assert identity.known_keys(laptop.store)[laptop.identity.key_id].revoked


def test_replacing_a_revoked_key_does_not_restore_trust_but_a_new_code_does(laptop, server):
    revoke(server, laptop)
    with pytest.raises(Refused, match="no longer in use"):
        laptop.enrol(server)
    laptop.rotate()
    held = laptop.sign()
    laptop.sync()
    good = laptop.enrol(server).sign()
    laptop.sync()
    assert (server.row(held).flags, server.row(good).flags) == (["revoked_key"], [])
    assert not identity.known_keys(laptop.store)[laptop.identity.key_id].revoked


def test_revocation_reaches_successors_and_colleagues(laptop, server, tmp_path):
    first_key = laptop.identity.key_id
    laptop.rotate()
    laptop.sync()
    assert fieldtool("hq", "revoke", first_key[:8], "laptop lost").stdout.count("revoked") == 2
    colleague = Laptop(tmp_path / "colleague").enrol(server)
    colleague.sync()
    assert identity.known_keys(colleague.store)[laptop.identity.key_id].revoked


def test_after_a_lost_passphrase_the_outbox_waits_for_a_new_code(laptop, server):
    record = laptop.sign()
    laptop.rotate(lost=True)
    assert "not enrolled" in laptop.sync().refusals[0]
    assert laptop.state(record) == "waiting"
    assert laptop.enrol(server).sync().delivered == 1


def test_plain_http_off_loopback_must_be_asked_for_by_name():
    """Only the addresses are judged; nothing connects."""
    for url in ("http://hq.example", "http://127.0.0.1.example", "http://localhost@hq.example"):
        with pytest.raises(InputError, match="--allow-http"):
            Route.checked(url)
        assert Route.checked(url, allow_http=True).url == url
    assert Route.checked(" http://[::1]:8470/ ").url == "http://[::1]:8470"
    with pytest.raises(InputError, match="is not allowed"):
        Route.checked("hq.example")


def test_the_server_too_refuses_plain_http_off_loopback():
    refused = fieldtool("hq", "serve", "--host=hq.invalid")
    assert (refused.returncode, "--allow-http" in refused.stderr) == (2, True)


def test_https_with_a_company_ca(home, tmp_path):
    ca_key, server_key = ec.generate_private_key(ec.SECP256R1()), ec.generate_private_key(ec.SECP256R1())
    ca = _certificate("Sample CA", ca_key, ca_key, x509.BasicConstraints(True, None))
    address = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    pem, private = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    (tmp_path / "ca.cer").write_bytes(ca.public_bytes(serialization.Encoding.DER))
    (tmp_path / "server.pem").write_bytes(
        _certificate("hq", server_key, ca_key, address).public_bytes(pem)
        + server_key.private_bytes(pem, private, serialization.NoEncryption())
    )
    server, laptop = SimpleNamespace(office=Office(home / "headquarters")), Laptop(home)
    process, url = start_process(home, "--port=0", f"--cert={tmp_path / 'server.pem'}")
    with process:  # It ends with its input.
        with pytest.raises(Unreachable, match="certificate is not trusted"):
            laptop.enrol(server, url)
        laptop.enrol(server, url, ca=tmp_path / "ca.cer").sign()
        (tmp_path / "ca.cer").unlink()
        assert (url[:6], laptop.sync().delivered) == ("https:", 1)
        process.stdin.close()


def _certificate(name, key, ca_key, extension):
    def named(text):
        return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])

    now, day = datetime.now(UTC), timedelta(days=1)
    builder = x509.CertificateBuilder(
        named("Sample CA"), named(name), key.public_key(), x509.random_serial_number(), now - day, now + day
    )
    for each in (  # Python 3.13 insists on these.
        x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
        x509.AuthorityKeyIdentifier.from_issuer_public_key(ca_key.public_key()),
        x509.KeyUsage(True, False, False, False, False, key is ca_key, False, False, False),
    ):
        builder = builder.add_extension(each, critical=False)
    return builder.add_extension(extension, critical=True).sign(ca_key, hashes.SHA256())


def test_a_replacement_laptop_keeps_its_key_and_takes_the_lost_ones_work(laptop, server, tmp_path):
    delivered = laptop.sign()
    laptop.sync()
    waiting, copy = laptop.sign(), back_up(laptop.store.folder, tmp_path / "copy.db")
    revoke(server, laptop)
    new = Laptop(tmp_path / "new").enrol(server)
    new.sync()
    restore(new.store.folder, copy)
    assert identity.require_identity(new.store).key == new.identity.key
    own, first, second = new.sign(), new.sync(), new.sync()
    assert (first.revoked, first.delivered, second.delivered, second.lost) == (False, 2, 0, 0)
    assert [new.receipt(each).flags for each in (delivered, waiting, own)] == [[], ["revoked_key"], []]


def test_a_restore_asks_before_another_verifiers_key_replaces_an_enrolled_one(laptop, tmp_path):
    copy = back_up(Laptop(tmp_path / "other", "Sample colleague").store.folder, tmp_path / "copy.db")
    with pytest.raises(InputError, match="key of Sample gives way to the backup's, of Sample colleague"):
        restore(laptop.store.folder, copy)


def test_a_restore_keeps_an_enrolment_made_since(server, home, tmp_path):
    laptop, copy = Laptop(home), back_up(home, tmp_path / "copy.db")
    laptop.enrol(server).sync()
    restore(home, copy)
    assert client.headquarters_of(laptop.store).cursor == ""
    laptop.sign()
    assert laptop.sync().delivered == 1
