"""The manual's links lead somewhere, and its example commands run, in the order given."""

import re
import shlex
import shutil

import click
import openpyxl
import pytest

from fieldtool.cli.root import root
from fieldtool.demo.processes import serving
from sync.printing import print_record
from tests.support.commands import CASES, ROOT, fieldtool, simulator
from tests.support.sample import PASSPHRASE, signed

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMAND = re.compile(r"^(?:    |(?<=```sh\n))fieldtool (.*)", re.M)


def examples_of(page):
    return [shlex.split(line, comments=True) for line in COMMAND.findall((ROOT / page).read_text("utf-8"))]


def block_of(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)[1]


def run(words, typed="", status=0, **stand_ins):
    """`stand_ins` replace the example's own ports, folders and codes."""
    done = fieldtool(*(stand_ins.get(word, word) for word in words), typed=typed)
    assert done.returncode == status, (words, done.stdout, done.stderr)
    return done.stdout


def save_workbook(path, rows):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(path)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_commands_parse(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    for words in examples_of(page):  # The demos among them are run by their procedures' own tests.
        command, context = root, click.Context(root)
        while isinstance(command, click.Group):
            name, command, words = command.resolve_command(context, words)
        command.make_context(name, words, context)


def test_readme():
    shutil.copytree(ROOT / "examples", "examples")
    (calc,) = examples_of("README.md")
    assert "FIT by" in run(calc)


def test_files():
    template, calc = examples_of("docs/files.md")
    run(template)
    shutil.copy(ROOT / "examples/mi-1974.toml", "mi-1974.job.toml")
    shutil.copy(CASES / "mi-1974-constant.runs-excel-ru.csv", "mi-1974.runs.csv")
    assert "FIT by" in run(calc)


def test_records(store, tmp_path):
    print_record(store, signed(store).id, tmp_path)
    (verify,) = examples_of("docs/records.md")
    assert "This key is known" in run(verify)


def test_devices(store, tmp_path):
    importing, probe, simulate = examples_of("docs/devices.md")
    save_workbook("registers.xlsx", [["Name", "Address", "Type"], ["flow", 7101, "float"]])
    run(importing)
    with serving(tmp_path, *(word for word in simulate if word != "--typed")) as port:
        assert "flow" in run(probe, typed="1\ny\n", **{"/dev/ttyUSB0": port}).lower()


def test_reports(store, tmp_path):
    # Two are only parsed: one needs a printer, and the other never ends.
    periods, _printing, add, once, _for_ever, table = examples_of("docs/reports.md")
    save_workbook("march.xlsx", [row.split(";") for row in block_of("docs/reports.md", "csv").splitlines()])
    with simulator(tmp_path) as link:
        system = block_of("docs/reports.md", "toml").replace("5020", str(link["tcp_port"]))
        (tmp_path / "system.toml").write_text(system, "utf-8")
        run(add, typed="y\n")
        run(once)
    run(table)
    assert "26.05.25 22:00" in run(periods, **{"daily": "two-hour", "01.03.2027": "01.05.2025"})


def test_headquarters(store, home, tmp_path):
    user, serve, invite, enrol, sync, *by_stick, check, export, numbers = examples_of("docs/headquarters.md")
    run(user, typed="sample password 123\n" * 2)
    code = run(invite).strip()
    named = {"registry_number": "00000.00.1Р.00000000", "approval_number": "00000-00"}
    record = signed(store, prover=named, computer=named)
    with serving(home, *serve, "--port=0") as url:
        run(enrol[:3], typed=PASSPHRASE, CODE=code, **{"https://hq.example": url})  # No CA on loopback.
        assert "Delivered: 1" in run(sync)
    (tmp_path / "usb").mkdir()
    for words in by_stick:
        run(words, **{"/media/usb": tmp_path / "usb"})
    run(check)
    run(export)
    save_workbook("numbers.xlsx", [[record.number, "С-АБ/01-01-2027/000000001"]])
    run(numbers)
    assert list(tmp_path.glob("upload/*.xml")) and list(tmp_path.glob("papers/**/*certificate*.pdf"))
