"""Runs fieldtool's own servers as separate processes."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fieldtool.errors import FieldtoolError
from fieldtool.language import _


@contextmanager
def serving(home: Path, *arguments: str) -> Iterator[str]:
    """Start a server, and give the address that it prints. It ends with this block, or with this process."""
    log_path = home / f"{arguments[0]}.log"
    with (
        log_path.open("wb") as log,
        subprocess.Popen(
            [sys.executable, "-P", "-m", "fieldtool", *arguments, "--child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env=os.environ | {"FIELDTOOL_HOME": str(home)},
            text=True,
        ) as process,
    ):
        try:
            assert process.stdout
            if not (address := process.stdout.readline().strip()):
                cause = log_path.read_text(errors="replace").strip().rpartition("\n")[2]
                raise FieldtoolError(
                    _("fieldtool {command} did not start: {cause}", command=arguments[0], cause=cause)
                )
            yield address
        finally:
            process.terminate()
