"""Instruments, reached through profiles that map named quantities to Modbus points."""
