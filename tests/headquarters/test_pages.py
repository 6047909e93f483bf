"""What the pages say. test_browser.py uses them as a person does."""

import io
import re
from datetime import date, timedelta
from html import escape

import openpyxl

from fieldtool import procedures
from fieldtool.procedures.papers.document import Column, Grid, Marked, Paragraph, Plot
from fieldtool.reports.html import render_blocks
from sync import bundle
from sync.headquarters import register
from sync.headquarters.database import today
from tests.support.cases import job_of
from tests.support.commands import CASES
from tests.support.laptop import Laptop, sample_job

MARKUP, FORMULA = "<i>\"a\" & 'b'</i>", "=1+1"


def numbers_on(page):
    return re.findall(r'href="/records/\w+">([^<]+)', page)


def test_results_are_searched_filtered_and_paged(laptop, server, monkeypatch):
    old = laptop.sign(sample_job(meter={"serial": "А-100%"}), verified_on=date(2026, 2, 1)).number
    unfit = laptop.sign(sample_job("mi-1974-unfit"), verified_on=date(2026, 3, 1)).number
    held = laptop.sign(verdict="unfit", verified_on=date(2026, 4, 1)).number
    simulated = laptop.sign(simulated=True).number
    laptop.sync()
    viewer = server.visitor("viewer")
    for query, expected in (
        ({}, [held, unfit, old]),
        ({"q": "тпр a-100"}, [old]),  # In another case, and with a Latin a.
        ({"q": "%"}, [old]),
        ({"q": unfit.lower()}, [unfit]),
        ({"verdict": "unfit", "status": "accepted"}, [unfit]),
        ({"since": "01.03.2026", "until": "2026-03-31"}, [unfit]),
        ({"procedure": "other"}, []),
        ({"simulated": "true"}, [simulated]),
    ):
        assert numbers_on(viewer.read("/", **query)) == expected, query
    monkeypatch.setattr(register, "PAGE_SIZE", 2)
    assert 'href="/?q=sample&amp;page=2"' in viewer.read("/", q="sample")
    assert numbers_on(viewer.read("/", q="sample", page=2)) == [old]
    assert "From date: “soon” is not allowed" in viewer.http.get("/?since=soon").text
    assert {
        viewer.http.get(path).status_code for path in ("/records/none", "/?page=0", "/instrument?key=%00")
    } == {404}


def test_instruments_show_due_dates_and_factor_history(laptop, server):
    drifted = sample_job()
    drifted["runs"] = [run | {"pulses": run["pulses"] * 1.001} for run in drifted["runs"]]
    latest = laptop.sign(drifted, verified_on=today())
    laptop.sign(verified_on=date(2026, 1, 10))
    soon = laptop.sign(
        sample_job(meter={"serial": "2", "interval_months": 1}), verified_on=today() - timedelta(45)
    )
    laptop.sync()
    viewer = server.visitor("viewer")
    assert numbers_on(viewer.read("/instruments")) == [soon.number, latest.number]
    assert numbers_on(due := viewer.read("/instruments", due="true")) == [soon.number]
    assert "days overdue" in due
    page = viewer.read("/instrument", key=server.row(latest).instrument)
    assert "<td>0.100</td>" in page  # 0.1 % more pulses.
    assert page.count("<polyline") == 3  # The control chart, and a curve for each result.
    assert re.findall(r'"middle">([^<]*)', page.partition("</svg>")[0]) == ["0", "1", "2", "3"]


def test_users_text_stays_text_on_every_page_and_in_the_spreadsheet(server, home):
    laptop = Laptop(home, MARKUP).enrol(server)
    job = sample_job(meter={"type": MARKUP, "owner": FORMULA}, site={"station": MARKUP})
    record, _held = laptop.sign(job), laptop.sign(job, verdict="unfit", number=MARKUP)
    laptop.sign(simulated=True)
    laptop.sync()
    administrator, rows = server.visitor(), server.rows()
    paths = ["/", "/flagged", "/instruments", "/verifiers", "/arshin", "/log", f"/?q={MARKUP[:3]}"]
    paths += [f"/records/{row.digest}" for row in rows[:2]] + [f"/instrument?key={rows[0].instrument}"]
    for path in paths:
        page = administrator.read(path)
        assert "<i>" not in page and "&lt;i&gt;" in page, path
    saved = administrator.http.get(f"/records/{rows[1].digest}/record.json").headers["content-disposition"]
    assert re.fullmatch(r'attachment; filename="[\w.-]+"', saved)

    sheet = openpyxl.load_workbook(io.BytesIO(administrator.http.get("/results.xlsx").content)).active
    exported = {row[0].value: row for row in sheet.iter_rows(min_row=4)}
    assert set(exported) == {MARKUP, record.number}  # And not the simulated one.
    assert (exported[record.number][4].value, exported[record.number][4].data_type) == (FORMULA, "s")
    assert exported[MARKUP][8].value == "held for review"
    assert "never exported" in administrator.http.get("/results.xlsx?simulated=true").text


def test_every_procedures_record_is_taken_in_and_shown(laptop, server):
    jobs = [job_of(path.name.removesuffix(".job.json")) for path in sorted(CASES.glob("*.job.json"))]
    viewer = server.visitor("viewer")
    for name in {job["procedure"] for job in jobs}:
        procedure, own = procedures.find(name), (job for job in jobs if job["procedure"] == name)
        record = laptop.sign(
            next(
                job
                for job in own
                if procedure.calculate(procedures.read_job(job)[1]).verdict in ("fit", None)
            )
        )
        assert laptop.sync().flagged == []
        page, is_verification = viewer.read(f"/records/{record.number}"), procedure.kind == "verification"
        assert 'class="grid"' in page, name
        assert ("certificate.pdf" in page, ".xlsx" in page) == (is_verification, not is_verification), name
        assert (record.number in viewer.read("/arshin")) == is_verification, name


def test_blocks_become_html_with_only_our_own_marks_read():
    grid = Grid(
        "",
        [Column(Marked("Q_{j}")), Column("a", "both"), Column("b", "both")],
        [["x_{1}", MARKUP, ""]],
        frozenset({0}),
    )
    html = render_blocks([grid, Paragraph(MARKUP), Plot(MARKUP, MARKUP, MARKUP, [(1, 2)], [(1, 2)])])
    assert '<th rowspan="2">Q<sub>j</sub></th><th colspan="2">both</th>' in html
    assert f'<tr class="struck"><td>x_{{1}}</td><td>{escape(MARKUP)}</td>' in html
    assert ("<i>" in html, html.count("<circle")) == (False, 2)


def test_the_language_follows_the_browser_until_one_is_chosen(server):
    viewer = server.visitor("viewer")
    assert "Результаты" in viewer.http.get("/", headers={"accept-language": "de, ru-RU;q=0.8"}).text
    assert "Register of results" in viewer.read("/")
    viewer.read("/", lang="ru")
    assert "Задержанные" in viewer.read("/flagged")


def test_a_bundle_is_answered_from_the_page(laptop, server, tmp_path):
    record = laptop.sign()
    content = bundle.export_bundle(laptop.store, tmp_path).path.read_bytes()
    reply = server.visitor().submit("/verifiers/bundle", file=content)
    (tmp_path / reply.headers["content-disposition"].split('"')[1]).write_bytes(reply.content)
    bundle.import_bundle(laptop.store, tmp_path)
    assert laptop.state(record) == "delivered"
