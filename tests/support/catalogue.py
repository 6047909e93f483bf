"""The messages in the source, and those in the Russian catalogues.

`python -m tests.support.catalogue` prints the untranslated ones, ready to paste into a .po file.
"""

import ast
import re
from collections import defaultdict
from pathlib import Path

from babel.messages import pofile

ROOT = Path(__file__).parents[2]
CATALOGUES = ROOT / "fieldtool/locale/ru"
BORROWED = "click.po"  # Its messages are in click's source, not ours.


def source_messages():
    """Each message, with the first file that uses it."""
    found = {}
    for package in ("fieldtool", "screens", "storage", "sync"):
        for path in sorted((ROOT / package).rglob("*.py")):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                is_marked = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_")
                if is_marked and isinstance(node.args[0], ast.Constant):
                    found.setdefault(node.args[0].value, path.relative_to(ROOT))
        for path in sorted((ROOT / package).rglob("*.html")):
            for message in re.findall(r'\b_\(\s*"([^"]+)"', path.read_text("utf-8")):
                found.setdefault(message, path.relative_to(ROOT))
    return found


def translations():
    """Each message, with every (file name, translation) that it has."""
    found = defaultdict(list)
    for path in sorted(CATALOGUES.glob("*.po")):
        with path.open("rb") as file:
            for message in pofile.read_po(file, abort_invalid=True):
                if message.id:
                    found[message.id].append((path.name, message.string))
    return found


if __name__ == "__main__":
    known = translations()
    for message, path in source_messages().items():
        if message not in known:
            print(f'#: {path}\nmsgid {pofile.normalize(message, width=0)}\nmsgstr ""\n')
