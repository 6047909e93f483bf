"""Measures a figure beside its baseline, taking turns so that both meet the same load."""

import os
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from fieldtool.procedures.particulars import Verifier
from storage import Store
from sync.identity import create_identity
from tests.support.sample import PASSPHRASE


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def compare(name, measure, baseline, target, rounds=21):
    """`measure` and `baseline` each return seconds. The first round only warms the caches."""
    pairs = [(measure(), baseline()) for _round in range(rounds + 1)][1:]
    ours, theirs = map(median, zip(*pairs, strict=True))
    # Turn by turn, since a shared machine's speed changes from one second to the next.
    ratio = median(first / second for first, second in pairs)
    report(name, f"{ours * 1000:.1f} ms against {theirs * 1000:.1f} ms: ×", ratio, target)


def report(name, prefix, figure, target, unit=""):
    outcome = "met" if figure <= target else "MISSED"
    print(f"{name}: {prefix}{figure:.2f}{unit}; target {target}{unit}, {outcome}")


@contextmanager
def scratch_store():
    """With a verifier. Commands started meanwhile use it too."""
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as store:
        os.environ.update(FIELDTOOL_HOME=folder, FIELDTOOL_LANG="en")
        create_identity(store, Verifier(name="Sample", organisation="Sample"), PASSPHRASE)
        yield store
