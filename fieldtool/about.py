"""What the program says of itself."""

from pathlib import Path

from fieldtool import __version__
from fieldtool.integrity import checksum_of, core_files, integrity_lines
from fieldtool.language import _


def about_lines(data_folder: Path) -> list[str]:
    return [
        f"fieldtool {__version__}",
        _("Core SHA-256: {checksum}", checksum=checksum_of(core_files())),
        *integrity_lines(),
        _("Data folder: {folder}", folder=data_folder),
    ]
