"""What several commands share."""

import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldtool.folders import data_folder
from fieldtool.language import _

if TYPE_CHECKING:
    from fieldtool.importing.text import Source
    from storage import Store

PATH = click.Path(path_type=Path, readable=False)  # Opening it gives a better message than click's checks.
json_option = click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))


def open_store() -> "Store":
    from storage import Store

    return Store(data_folder())


def table_source(path: Path) -> "Source":
    """A table's path, or for "-" the standard input."""
    from fieldtool.importing.text import read_stream

    return read_stream(sys.stdin.buffer) if path == Path("-") else path


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())


def print_json(content: Any) -> None:
    can_print_all = (sys.stdout.encoding or "").lower().startswith("utf")
    click.echo(json.dumps(content, indent=1, ensure_ascii=not can_print_all))


def _end_with_input(context: click.Context, option: click.Parameter, wanted: bool) -> None:
    def wait() -> None:
        while os.read(sys.stdin.fileno(), 512):
            pass
        os.kill(os.getpid(), signal.SIGTERM)

    if wanted:
        threading.Thread(target=wait, daemon=True).start()


# A server that the demo starts must not outlive it, even if the demo is killed.
child_option = click.option(
    "--child", is_flag=True, hidden=True, expose_value=False, callback=_end_with_input
)
