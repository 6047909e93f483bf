"""The unattended demo of each proving procedure, against its simulator."""

import json

import pytest

from sync import headquarters, messages
from sync.envelope import Envelope
from tests.support.in_process import fieldtool

# The simulated meter's own factor at its nominal flow, which is the middle point's or close to it.
FACTORS = {"mi-3380": 6150, "mi-3151": 72_000, "mp-0933": 72_000 / 71_960, "micro-motion": 72_000 / 72_030}
SENT = "micro-motion"  # Headquarters is slow to start, and recomputes any record as `verify` does.


@pytest.mark.parametrize("procedure_id", FACTORS)
def test_the_demo_finds_the_simulated_meters_factor(tmp_path, monkeypatch, procedure_id):
    monkeypatch.setattr(headquarters, "is_installed", lambda: procedure_id == SENT)
    done = fieldtool("demo", procedure_id, "--unattended", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    record = json.loads(Envelope.parse((tmp_path / "record.json").read_bytes(), messages.RECORD).payload)
    assert record["verdict"] == "fit"
    assert record["result"]["points"][1]["factor"] == pytest.approx(FACTORS[procedure_id], rel=1.5e-4)
    assert fieldtool("verify", tmp_path / "record.json").returncode == 0
    assert (tmp_path / "receipt.json").exists() == (procedure_id == SENT)
