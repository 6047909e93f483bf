"""Who may do what, and how much may be sent."""

import gzip
import re
import socket
from datetime import timedelta

import httpx

from sync import exchange
from sync.headquarters import accounts
from sync.headquarters.database import now
from sync.headquarters.tables import audit, sessions, users
from sync.headquarters.web import administration, arshin, instruments, results, verifiers
from sync.parcels import LARGEST_BODY
from tests.support.in_process import fieldtool
from tests.support.laptop import Laptop
from tests.support.server import PASSWORD, Visitor, plain_client

ROUTES = [
    (*route.methods, re.sub("{.*?}", "x", route.path))
    for pages in (administration, arshin, instruments, results, verifiers)
    for route in pages.router.routes
]
CHANGES = [path for method, path in ROUTES if method == "POST"]


def test_every_page_needs_a_login(server):
    with plain_client(server.url) as client:
        for method, path in ROUTES:
            assert client.request(method, path).headers["location"].startswith("/login"), path


def test_every_change_needs_an_administrator_and_the_forms_token(server):
    viewer, administrator = server.visitor("viewer"), server.visitor()
    assert len(CHANGES) > 10
    for path in CHANGES:
        assert "Only an administrator" in viewer.submit(path).text, path
        for token in ("", viewer.token("/")):
            assert administrator.http.post(path, data={"csrf": token}).status_code == 403, path
    assert [viewer.http.get(path).status_code for path in ("/", "/settings", "/log")] == [200, 403, 403]
    assert viewer.http.post("/login", data={"name": "viewer", "password": PASSWORD}).status_code == 403


def test_updates_need_the_senders_own_pass(laptop, server, tmp_path):
    asking = exchange.parcel(laptop.store, query=exchange.query(laptop.store))
    passes = (None, Laptop(tmp_path / "other").identity.reading_pass, laptop.identity.reading_pass)
    with plain_client(server.url) as client:
        for path in ("/api/v1/sync", "/api/v1/records"):
            bodies = (asking.model_copy(update={"reading_pass": each}).model_dump_json() for each in passes)
            assert [client.post(path, content=body).status_code for body in bodies] == [401, 401, 200]


def test_passwords_are_hashed_with_a_salt_each(server):
    for name in ("one", "two"):
        assert fieldtool("hq", "user", name, "--role=viewer", typed=PASSWORD + "\n").returncode == 0
    first, second = (row.password_hash for row in server.rows(users.select()))
    assert first != second and PASSWORD not in first
    assert Visitor(server.url).log_in(" One", PASSWORD).status_code == 303
    assert "at least 10" in fieldtool("hq", "user", "three", "--role=viewer", typed="short\n").stderr


def test_attempts_are_limited_for_a_while(server, monkeypatch):
    server.account("viewer")
    visitor = Visitor(server.url)
    assert [visitor.log_in("viewer", "a slip").status_code for _try in range(6)] == [401] * 5 + [429]
    assert visitor.log_in("viewer", PASSWORD).status_code == 429
    monkeypatch.setattr(accounts, "MOST_FROM_AN_ADDRESS", 6)
    assert [visitor.log_in(name, "a slip").status_code for name in ("a", "b")] == [401, 429]
    monkeypatch.setattr(accounts, "now", lambda: now() + timedelta(minutes=16))
    assert visitor.log_in("viewer", PASSWORD).status_code == 303


def test_a_session_ends_on_logout_a_new_password_or_expiry(server):
    def expire(visitor):
        with server.office.database.writing() as db:
            db.execute(sessions.update().values(expires_at=now()))

    for end in (lambda visitor: visitor.submit("/logout"), lambda visitor: server.account("viewer"), expire):
        visitor = server.visitor("viewer")
        cookie = {"cookie": f"session={visitor.http.cookies['session']}"}
        end(visitor)
        assert visitor.http.get("/", headers=cookie).status_code == 303


def test_login_returns_only_to_our_own_pages(server):
    server.account("viewer")
    for wanted, place in (("/flagged", "/flagged"), ("//other.example", "/"), ("https://other.example", "/")):
        response = Visitor(server.url).log_in("viewer", PASSWORD, f"/login?next={wanted}")
        assert response.headers["location"] == place
        assert "HttpOnly" in response.headers["set-cookie"]


def test_administrators_actions_are_logged(laptop, server):
    administrator = server.visitor()
    administrator.submit("/verifiers/invite", name="Newcomer")
    administrator.submit("/verifiers/revoke", key=laptop.identity.key_id, reason="laptop lost")
    administrator.submit("/settings", sign_cipher="БС")
    administrator.submit("/settings/account", name="guest", role="viewer", password=PASSWORD)
    administrator.submit("/settings/account/remove", name="guest")
    assert "only administrator" in administrator.submit("/settings/account/remove", name="administrator").text
    logged = server.rows(audit.select().filter_by(actor="administrator").order_by(audit.c.id))
    assert [row.action for row in logged] == ["login", "invite", "revoke", "settings", "user", "remove_user"]
    assert "sign_cipher = БС" in administrator.read("/log")
    assert PASSWORD not in administrator.read("/log")


def test_a_body_over_the_limit_gets_413_before_it_is_sent(server):
    with socket.create_connection(("127.0.0.1", httpx.URL(server.url).port), timeout=60) as link:
        link.sendall(
            b"POST /api/v1/records HTTP/1.1\r\nHost: hq\r\nContent-Length: %d\r\n\r\n" % (LARGEST_BODY + 1)
        )
        assert link.recv(100).startswith(b"HTTP/1.1 413")


def test_the_limit_holds_without_a_declared_size_and_after_decompression(server):
    gzipped = {"content-encoding": "gzip"}
    with plain_client(server.url) as client:

        def status(content, headers=None):
            return client.post("/api/v1/records", content=content, headers=headers).status_code

        assert status(iter([b" " * LARGEST_BODY, b" "])) == 413
        assert status(gzip.compress(b" " * (LARGEST_BODY + 1), 1), gzipped) == 413
        assert status(gzip.compress(b" " * LARGEST_BODY, 1), gzipped) == 422
        assert status(b"not gzip", gzipped) == 400
        assert {status(body) for body in (b"", b"[]", b'{"nonce": 1}', b"\xff\xfe\x00", b"[" * 9999)} == {422}
