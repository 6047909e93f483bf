"""A signal generator and a calibrator wired to a flow computer, all simulated.

The generator's commands and every register address here are the project's own, not any maker's.
"""
