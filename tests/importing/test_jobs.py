import json
import os
import re
import tomllib
from pathlib import Path

import pytest

from fieldtool import language, procedures
from fieldtool.errors import InputError
from fieldtool.fields import fields_of
from fieldtool.importing.headings import Vocabulary
from fieldtool.importing.jobs import load_job
from fieldtool.importing.sheets import read_sheets
from fieldtool.importing.templates import job_template, table_template
from fieldtool.importing.text import decode
from tests.support.cases import assert_agrees, expected_of, job_of
from tests.support.commands import CASES, fieldtool


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866", "koi8-r"]
)
def test_a_job_in_any_encoding(tmp_path, encoding):
    job = job_of("mi-1974-constant") | {"site": {"station": "Учебный пункт"}}
    path = tmp_path / "job.json"
    path.write_bytes(json.dumps(job, indent=1, ensure_ascii=False).replace("\n", "\r\n").encode(encoding))
    assert load_job(path)[1].site.station == "Учебный пункт"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ('{"procedure": "mi-1974", "procedure": "omni"}', "the key procedure is given twice"),
        ('procedure = "mi-1974"\nx = 1,5', "line 2: a number with a decimal comma goes in quotes: .1,5."),
        ("[" * 5000, "not valid TOML"),
    ],
    ids=["empty", "twice", "comma", "deep"],
)
def test_a_broken_job_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "job").write_text(text)
    with pytest.raises(InputError, match=f"job: {message}"):
        load_job(tmp_path / "job")


@pytest.mark.parametrize("tongue", language.LANGUAGES)
@pytest.mark.parametrize("procedure_id", procedures.IDS)
def test_every_template_can_be_read_back(procedure_id, tongue):
    language.choose(tongue)
    procedure = procedures.find(procedure_id)
    assert tomllib.loads(job_template(procedure))["procedure"] == procedure_id
    if model := procedure.run_model:
        vocabulary = Vocabulary(model, ())
        (headings,) = read_sheets(table_template(model))[""].rows
        named = [vocabulary.read(heading).field.name for heading in headings]
        assert named == [name for name in fields_of(model) if name != "source"]
        resaved = (heading.encode("cp1251", "replace").decode("cp1251") for heading in headings)
        assert [vocabulary.read(heading).field.name for heading in resaved] == named


def test_a_filled_in_template_computes_and_is_not_overwritten(tmp_path):
    assert fieldtool("template", "mi-1974", "--out", tmp_path).returncode == 0
    path, job, lines, table = tmp_path / "mi-1974.job.toml", job_of("mi-1974-constant"), [], {}
    for line in path.read_text("utf-8").splitlines():
        if header := re.fullmatch(r"\[(\w+)\]", line):
            table = job.get(header[1], {})
        key = line.partition(" = ")[0]
        lines.append(f"{key} = {json.dumps(table[key])}" if key in table else line)
    path.write_text("\n".join(lines), "utf-8")
    assert "already exists" in fieldtool("template", "mi-1974", "--out", tmp_path).stderr
    procedure, filled = load_job(path, CASES / "mi-1974-constant.runs.csv")
    assert_agrees(expected_of(CASES / "mi-1974-constant.job.json"), procedure.calculate(filled).plain())


def test_runs_from_the_standard_input():
    path, table = CASES / "mi-1974-constant.job.json", (CASES / "mi-1974-constant.runs.csv").read_text()
    done = fieldtool("calc", path, "--runs", "-", "--json", typed=table.replace(",", "\t").replace(".", ","))
    assert_agrees(expected_of(path), json.loads(done.stdout))
    assert "pasted text: the file is empty" in fieldtool("calc", path, "--runs", "-").stderr


def test_a_device_is_not_read_as_a_file():
    ours, theirs = os.openpty()
    with open(ours), open(theirs), pytest.raises(InputError, match="it is a device"):  # noqa: PTH123
        load_job(Path(os.ttyname(theirs)))


def test_a_word_processors_spaces_are_spaces(tmp_path):
    path = tmp_path / "job.toml"
    path.write_text('procedure =\u00a0"meter-check"\n[limits]\n\u00a0error_pct = 0.2\n', "utf-8")
    assert load_job(path)[1].limit_pct == 0.2


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    path = tmp_path / "job.toml"
    path.write_bytes('procedure = "meter-check"\n[site]\nstation = "Пункт"\n'.encode() + b"# \xb0C\n")
    with pytest.raises(InputError, match="line 4 has a byte that is not utf-8 text"):
        load_job(path)


@pytest.mark.parametrize("page", ["cp1251", "cp866"])
@pytest.mark.parametrize("name", ["НОРД-М", "ТПР", "ТПУ", "МИГ-250", "СИКН № 5", "нефть", "Сапфир МН", "ООО"])
def test_a_few_capitals_are_not_taken_for_another_code_page(name, page):
    text = f'type = "{name}"\n' * 25
    assert decode(text.encode(page)) == text


@pytest.mark.parametrize("name", ["Нефть товарная", "сырая нефть месторождения", "ТПР Сапфир"])
def test_koi8_is_believed_on_good_evidence(name):
    assert decode(name.encode("koi8-r")) == name


def test_a_jobs_own_runs_are_questioned_as_a_tables_are(tmp_path):
    job = job_of("mi-1974-constant")
    runs = [job["runs"][0] | {"meter_pressure_mpa": 0.76, "prover_pressure_mpa": 6.2}, *job["runs"][1:]]
    (path := tmp_path / "job.json").write_text(json.dumps(job | {"runs": runs}))
    with pytest.raises(InputError, match=r"runs\.1: 6\.2 MPa is implausible beside 0\.76"):
        load_job(path)
