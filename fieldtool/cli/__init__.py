"""The door: picks the language, runs one command, and turns a failure into one line and an exit status."""

import atexit
import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence

from fieldtool import language
from fieldtool.errors import FieldtoolError, InputError, one_line
from fieldtool.language import _

BAD_INPUT = 2
FAULT = 70  # Python's own 1 would read as "unfit".


def main() -> None:
    # Start-up makes many objects and no garbage, and collecting at the usual pace costs a fifth of its time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # No other package may join in validation.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console may lack Cyrillic or Greek.
    try:
        arguments = _take_language(sys.argv[1:])
        from fieldtool.cli.root import root  # Only now, since help texts are translated on import.

        root(arguments, prog_name="fieldtool")
    except (FieldtoolError, OSError) as error:
        print(f"fieldtool: {one_line(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception:  # noqa: BLE001
        traceback.print_exc()
        print(_("This is a fault in fieldtool. Everything already shown as saved is safe."), file=sys.stderr)
        sys.exit(FAULT)


def _take_language(arguments: Sequence[str]) -> list[str]:
    """`--lang` may stand anywhere. Returns the other arguments."""
    language.choose(language.from_environment())
    rest, pending = [], iter(arguments)
    for argument in pending:
        if argument == "--":
            rest += [argument, *pending]
        elif argument == "--lang" or argument.startswith("--lang="):
            chosen = (argument.partition("=")[2] or next(pending, "")).lower()
            if chosen not in language.LANGUAGES:
                raise InputError(_("--lang: “{value}” is not allowed; give en or ru", value=chosen))
            language.choose(chosen)
        else:
            rest.append(argument)
    language.lend_to_libraries()
    return rest
