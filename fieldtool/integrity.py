"""Identifies the legally relevant code, and compares it with what was recorded for the release."""

import base64
import csv
import hashlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from fieldtool import __version__
from fieldtool.errors import FieldtoolError
from fieldtool.language import _
from fieldtool.procedures.record import Core

PACKAGE = Path(__file__).parent
CORE_PACKAGES = ("fields", "metrology", "procedures")


def this_core() -> Core:
    """As a record or a protocol names it."""
    return Core(version=__version__, sha256=core_checksum())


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


def released_files() -> dict[str, str] | None:
    """The core's hashes from the wheel's RECORD. None in a working copy, which is no release."""
    if (PACKAGE.parent / "pyproject.toml").exists():
        return None
    record = PACKAGE.parent / f"fieldtool-{__version__}.dist-info" / "RECORD"
    rows = csv.reader(record.read_text("utf-8").splitlines() if record.exists() else [])
    folders = tuple(f"fieldtool/{package}/" for package in CORE_PACKAGES)
    return {
        path.removeprefix("fieldtool/"): base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=").hex()
        for path, digest, *_size in filter(None, rows)
        if path.startswith(folders) and path.endswith(".py")
    }


def alteration() -> str | None:
    """What sets an installed core apart from its release, if anything does."""
    released, present = released_files(), core_files()
    if released is None or released == present:
        return None
    if not released:
        return _("the release's own record of its files is missing")
    names = sorted(name for name in released | present if released.get(name) != present.get(name))
    return _("changed since the release: {files}", files=", ".join(names[:3]) + "…" * (len(names) > 3))


def require_intact_core() -> None:
    if cause := alteration():
        text = _(
            "The calculation core is altered, so nothing can be signed ({cause}). Reinstall fieldtool",
            cause=cause,
        )
        raise FieldtoolError(text)


def integrity_lines() -> list[str]:
    released = released_files()
    if released is None:
        return [_("This is a working copy, not a release: it has no recorded value to compare with.")]
    cause = alteration()
    return [
        _("Recorded for the release: {checksum}", checksum=checksum_of(released) if released else "—"),
        _("ALTERED, and will not sign: {cause}.", cause=cause) if cause else _("The core is intact."),
    ]
