"""What every command shares, and those that have no subject of their own."""

import json
import subprocess
import sys

import click
import pytest

from fieldtool.cli.root import root
from tests.support.cases import job_of
from tests.support.commands import CASES, ROOT, fieldtool
from tests.support.sample import signed


def commands(group=root, path=()):
    for name in group.list_commands(click.Context(group)):
        command = group.get_command(click.Context(group), name)
        if isinstance(command, click.Group):
            yield from commands(command, (*path, name))
        elif not command.hidden:
            yield " ".join((*path, name)), command


def test_every_command_and_option_has_help_and_is_in_the_manual():
    manual = (ROOT / "docs/commands.md").read_text("utf-8").splitlines()
    for name, command in commands():
        assert command.help, name
        row = next((line for line in manual if line.startswith((f"| `{name} ", f"| `{name}`"))), None)
        assert row, name
        for option in (each for each in command.params if isinstance(each, click.Option) and not each.hidden):
            assert option.help and max(option.opts, key=len) in row, (name, option.opts)


@pytest.mark.parametrize(("case", "status"), [("constant", 0), ("unfit", 1), ("few-runs", 3)])
def test_calc_gives_the_verdict_as_its_exit_status_and_stores_nothing(home, case, status):
    assert fieldtool("calc", CASES / f"mi-1974-{case}.job.json").returncode == status
    assert not home.exists()


def test_bad_input_gets_one_line_in_the_chosen_language(tmp_path):
    job = job_of("mi-1974-constant")
    job["runs"][2]["density_kg_m3"] = 0.837
    (tmp_path / "job.json").write_text(json.dumps(job))
    done = fieldtool("calc", tmp_path / "job.json", "--lang", "ru")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "runs.3.density_kg_m3: значение «0.837» недопустимо; укажите число от" in done.stderr


def test_the_locale_picks_the_language(monkeypatch):
    monkeypatch.delenv("FIELDTOOL_LANG")
    monkeypatch.setenv("LC_ALL", "ru_RU.UTF-8")
    assert "Показать эту справку" in fieldtool("--help").stdout


def test_the_app_without_a_terminal_says_so():
    done = fieldtool()
    assert done.returncode == 2 and "needs a terminal" in done.stderr


def test_report_writes_the_papers_of_a_listed_verification(store, tmp_path):
    record = signed(store)
    assert "in outbox" in fieldtool("list").stdout
    assert fieldtool("report", "1", "--out", tmp_path / "out").returncode == 0
    assert (tmp_path / "out/record.json").read_bytes() == store.records.envelope(record.id)
    assert "There is no verification “7”" in fieldtool("report", "7").stderr


def test_the_demo_runs_with_no_terminal_and_leaves_the_data_folder_alone(home, tmp_path):
    done = fieldtool("demo", "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert {"protocol.pdf", "record.json", "receipt.json"} <= {
        path.name for path in (tmp_path / "out").iterdir()
    }
    assert not home.exists()


def test_the_first_page_loads_none_of_the_slow_libraries():
    script = "import sys, fieldtool.cli.root, screens.app, screens.consoles.hazards; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"pydantic", "httpx", "sqlite_utils", "pymodbus", "fpdf", "cryptography"}.isdisjoint(loaded)
