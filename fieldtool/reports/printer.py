"""Printing, through the system's `lp`."""

import shutil
import subprocess
from pathlib import Path

from fieldtool.errors import FieldtoolError, shortened
from fieldtool.language import _

PATIENCE_S = 30


def can_print() -> bool:
    return shutil.which("lp") is not None


def send_to_printer(paths: list[Path]) -> int:
    """The PDF files among these go to the default printer. Returns how many."""
    if not (program := shutil.which("lp")):
        raise FieldtoolError(_("The files are saved, but cannot be printed here: there is no lp command"))
    papers = [path.resolve() for path in paths if path.suffix == ".pdf"]  # Never taken for an option.
    for paper in papers:
        try:
            done = subprocess.run(
                [program, paper],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=PATIENCE_S,
                check=False,
            )
            cause = (
                done.stderr.decode(errors="replace").strip() or f"lp: {done.returncode}"
                if done.returncode
                else ""
            )
        except subprocess.TimeoutExpired:
            cause = _("lp did not answer")
        if cause:
            raise FieldtoolError(
                _("{path} is saved, but was not printed: {cause}", path=paper, cause=shortened(cause, 200))
            )
    return len(papers)
