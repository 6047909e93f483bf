"""The server that takes in signed records. It needs the `server` extra."""

from importlib.util import find_spec


def is_installed() -> bool:
    return all(map(find_spec, ("alembic", "fastapi", "jinja2", "python_multipart", "sqlalchemy", "uvicorn")))
