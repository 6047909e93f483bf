"""A simulated metering station behind a Modbus server.

It shares no formula and no register table with the rest of the program, so agreement with it means something.
"""
