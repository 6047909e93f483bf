"""Identifies the legally relevant code, so that a protocol can name what computed it."""

import hashlib
from functools import cache
from pathlib import Path

CORE_PACKAGES = ("fields", "metrology", "procedures")


@cache
def core_checksum(root: Path = Path(__file__).parent) -> str:
    """SHA-256 of what `sha256sum` prints for the core's sources, in the order of their paths."""
    names = sorted(
        path.relative_to(root).as_posix()
        for package in CORE_PACKAGES
        for path in (root / package).rglob("*.py")
    )
    listing = "".join(f"{_file_checksum(root / name)}  {name}\n" for name in names)
    return hashlib.sha256(listing.encode()).hexdigest()


def _file_checksum(path: Path) -> str:
    # A checkout on Windows may differ in its line ends alone.
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
