"""Where the program keeps its files."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path


def data_folder() -> Path:
    import platformdirs  # Here and below, since `fieldtool calc` has no use for it.

    chosen = os.environ.get("FIELDTOOL_HOME")
    return typed_path(chosen) if chosen else platformdirs.user_data_path("fieldtool", appauthor=False)


def cache_folder() -> Path:
    import platformdirs

    return platformdirs.user_cache_path("fieldtool", appauthor=False)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that a crash leaves the old content or the new, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def cached(name: str, build: Callable[[], bytes]) -> bytes:
    """Content that is slow to build. `name` must change whenever the content would."""
    path = cache_folder() / name
    with contextlib.suppress(OSError):
        return path.read_bytes()
    content = build()
    with contextlib.suppress(OSError):  # A read-only home costs only time.
        write_whole(path, content)
    return content


def typed_path(text: str) -> Path:
    """As a person types or drops it: perhaps in quotes, or under ~."""
    return Path(os.path.expanduser(text.strip("\"'")))  # noqa: PTH111  Path's own raises on ~nobody.
