"""Looks at the simulated flow computer from outside."""

from pymodbus.client import ModbusTcpClient

RUNNING = 20  # A coil.


def is_proving(link):
    with ModbusTcpClient(link["host"], port=link["tcp_port"]) as client:
        return client.read_coils(RUNNING).bits[0]
