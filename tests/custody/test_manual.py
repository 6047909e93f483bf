import re
import tomllib

from fieldtool.devices.profiles.profile import Profile
from fieldtool.fields import from_file
from fieldtool.importing.archives import read_archive
from storage.systems import MeteringSystem
from tests.support.commands import ROOT


def test_the_examples_on_the_page_of_reports_can_be_read():
    system, profile, table = re.findall(
        r"```\w+\n(.*?)```", (ROOT / "docs/reports.md").read_text("utf-8"), re.S
    )
    assert from_file(MeteringSystem, tomllib.loads(system)).link_settings().place() == "127.0.0.1:5020"
    assert list(from_file(Profile, tomllib.loads(profile)).archives.rings()) == ["daily"]
    assert [period.lines[0].mass_t for period in read_archive(table)] == [240]
