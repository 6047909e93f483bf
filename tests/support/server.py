"""Headquarters on a real socket, in a thread or as a process, over SQLite or PostgreSQL."""

import os
import re
import socket
import subprocess
import sys
import threading
import uuid
from contextlib import contextmanager

import httpx
import pytest
import sqlalchemy as sa
import uvicorn

from fieldtool.fields import from_form
from sync import keys
from sync.headquarters import accounts, register
from sync.headquarters.arshin import settings
from sync.headquarters.office import Office
from sync.headquarters.tables import records
from sync.headquarters.web.app import create_app
from tests.support.demands import require
from tests.support.laptop import Laptop

PASSWORD = "sample password"


class Server:
    def __init__(self, home, database_url=None, **tls):
        self.home, self.database_url, self._tls, self._port = home, database_url, tls, 0
        self.start()

    def start(self):
        """Again on the same port, after a stop."""
        self.office = Office(self.home / "headquarters", self.database_url)
        listener = socket.create_server(("127.0.0.1", self._port))
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._port = listener.getsockname()[1]
        self.url = f"{'https' if self._tls else 'http'}://127.0.0.1:{self._port}"
        config = uvicorn.Config(create_app(self.office), log_config=None, lifespan="off", **self._tls)
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=[[listener]], daemon=True)
        self._thread.start()
        self._listener = listener

    def stop(self):
        self._server.should_exit = True
        self._thread.join()
        self._listener.close()
        self.office.database.engine.dispose()

    def rows(self, query=None):
        with self.office.database.reading() as db:
            return db.execute(records.select().order_by(records.c.place) if query is None else query).all()

    def row(self, record):
        with self.office.database.reading() as db:
            return register.find(db, record.number)

    def post_record(self, content):
        with plain_client(self.url) as client:
            return client.post("/api/v1/records", content=content)

    def configure(self, **values):
        with self.office.database.writing() as db:
            settings.save(db, "test", from_form(settings.Settings, values))

    def account(self, role, name=None):
        account = accounts.Account(name=name or role, role=role, password=PASSWORD)
        accounts.set_up(self.office.database, "test", account)

    def visitor(self, role="administrator"):
        self.account(role)
        visitor = Visitor(self.url)
        assert visitor.log_in(role, PASSWORD).status_code == 303
        return visitor


def plain_client(url):
    """Plain HTTP needs no CAs, and they are slow to load."""
    return httpx.Client(base_url=url, trust_env=False, verify=False, timeout=60)


class Visitor:
    """Uses the pages as a browser would, without one."""

    def __init__(self, url):
        self.http = plain_client(url)

    def read(self, path, **query):
        response = self.http.get(path, params=query or None)
        assert response.status_code == 200, response.text
        return response.text

    def token(self, path):
        return re.search(r'name="csrf" value="([^"]+)"', self.read(path))[1]

    def log_in(self, name, password, path="/login"):
        return self.http.post(path, data={"csrf": self.token("/login"), "name": name, "password": password})

    def submit(self, path, file=None, **fields):
        files = {"file": ("upload", file)} if file is not None else None
        return self.http.post(path, data=fields | {"csrf": self.token("/flagged")}, files=files)


def start_process(home, *options):
    """Gives the process and its address. The caller ends it."""
    command = [sys.executable, "-m", "fieldtool", "hq", "serve", "--child", *options]
    environment = os.environ | {"FIELDTOOL_HOME": str(home)}
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True
    )
    return process, process.stdout.readline().strip()


@contextmanager
def scratch_postgresql():
    url = os.environ.get("FIELDTOOL_TEST_POSTGRESQL")
    require(url, "needs PostgreSQL: run .ci/run, or put its URL in FIELDTOOL_TEST_POSTGRESQL")
    name, url = f"test_{uuid.uuid4().hex}", sa.make_url(url)
    engine = sa.create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as db:
        db.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield url.set(database=name).render_as_string(hide_password=False)
        finally:
            db.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


# Fixtures, which the conftest.py of each folder that needs them imports.


@pytest.fixture(autouse=True)
def quick_keys(monkeypatch):
    """The cost of guessing is stored with each key, and only one test is about it."""
    monkeypatch.setattr(keys, "COST", 2**4)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request):
    if request.param == "sqlite":
        yield None
    else:
        with scratch_postgresql() as url:
            yield url


@pytest.fixture
def server(tmp_path, database_url, monkeypatch):
    """`fieldtool hq …` reaches the same one, since they share the data folder and the database."""
    monkeypatch.setenv("FIELDTOOL_HQ_DATABASE", database_url or "")
    running = Server(tmp_path / "home", database_url)
    yield running
    running.stop()


@pytest.fixture
def laptop(home, server):
    return Laptop(home).enrol(server)
