"""Instruments, reached through profiles that map named quantities and commands to points.

From the wire up: `links`, then `connection`, then `instrument`, which keeps them safe. The drivers in
`computer`, `archives` and `sources` stand on that.
"""
