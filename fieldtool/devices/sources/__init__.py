"""Signal sources behind one interface: a generator such as УПВА-Т, the 9100, and a pair of hands."""

from fieldtool.devices.sources.by_hand import ByHand
from fieldtool.devices.sources.calibrator import Calibrator
from fieldtool.devices.sources.generator import Generator
from fieldtool.devices.sources.source import Source, Wait

__all__ = ["ByHand", "Calibrator", "Generator", "Source", "Wait"]
