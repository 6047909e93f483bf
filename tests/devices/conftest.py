import pytest

from fieldtool.devices.links import line
from storage.instruments import instruments_of


@pytest.fixture
def instruments(empty_store):
    return instruments_of(empty_store, "Sample")


@pytest.fixture(autouse=True)
def no_port_left_open(monkeypatch):
    """The system reuses a pseudo-terminal's name, and the next test must find it unclaimed."""
    opened, open_port = [], line.open_port
    monkeypatch.setattr(
        line, "open_port", lambda settings: opened.append(port := open_port(settings)) or port
    )
    yield
    for port in opened:
        port.close()
