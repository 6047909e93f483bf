"""Offline verification of oil custody-transfer metering."""

__version__ = "0.1.0"
