"""Identifies the legally relevant code, so that a protocol can name what computed it."""

import hashlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
CORE_PACKAGES = ("fields", "metrology", "procedures")


@cache
def core_checksum() -> str:
    return checksum_of(core_files())


def checksum_of(files: Mapping[str, str]) -> str:
    """SHA-256 of what `sha256sum` prints for these files, in the order of their paths."""
    listing = "".join(f"{files[name]}  {name}\n" for name in sorted(files))
    return hashlib.sha256(listing.encode()).hexdigest()


def core_files() -> dict[str, str]:
    """The SHA-256 of each source of the core as it is now, by its path within the package."""
    return {
        path.relative_to(PACKAGE).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for package in CORE_PACKAGES
        for path in (PACKAGE / package).rglob("*.py")
    }
