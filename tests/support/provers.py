"""Looks at the simulated flow computer from outside."""

from pymodbus.client import ModbusTcpClient

STATE, PROVING = 20, 1


def is_proving(link):
    with ModbusTcpClient(link["host"], port=link["tcp_port"]) as client:
        return client.read_holding_registers(STATE).registers == [PROVING]
