"""Runs fieldtool through its real door, without the second that a new process costs."""

import sys
from types import SimpleNamespace
from unittest.mock import patch

from click.testing import CliRunner

from fieldtool.cli import main


def fieldtool(*arguments, typed=""):
    with (
        patch.object(sys, "argv", ["fieldtool", *map(str, arguments)]),
        CliRunner().isolation(typed) as streams,
    ):
        try:
            main()
        except SystemExit as ending:
            status = ending.code
        sys.stdout.flush()
        sys.stderr.flush()
        stdout, stderr = (stream.getvalue().decode() for stream in streams[:2])
    return SimpleNamespace(returncode=status, stdout=stdout, stderr=stderr)
