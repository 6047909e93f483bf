"""Instruments, reached through profiles that map named quantities and commands to points.

From the wire up: `ports`, `line`, then `modbus` or `text`, then `instrument`, which keeps them safe.
"""
