"""Plain questions and answers, on a real pseudo-terminal."""

import os
import re
import termios

import pytest

from screens.consoles.choice import Console, detected_kind
from storage.backup import back_up, restore
from tests.support.commands import fieldtool
from tests.support.sample import PASSPHRASE, fill_point, signed, started, typed_run
from tests.support.terminal import on_a_terminal


class Operator:
    """Answers one question at a time, and holds each step to its budget."""

    def __init__(self, terminal, encoding):
        self.terminal, self.encoding = terminal, encoding

    def answer(self, line, then=""):
        start = len(self.terminal.received)
        self.terminal.send(line.encode(self.encoding) + b"\r")
        self.terminal.until(lambda: re.search(rb"\n.*[>:] \Z", self.terminal.received[start:]))
        step = self.terminal.received[start:]
        assert len(step) < 1000 + len(line.encode(self.encoding)) and b"\x1b" not in step
        text = " ".join(step.decode(self.encoding).split())
        assert then in text
        return text

    def answer_all(self, *lines):
        for line in lines:
            self.answer(line)

    def confirm_all(self):
        for _item in range(20):
            if "Всё подтверждено" in self.answer(""):
                break
        self.answer("=2")


def test_a_whole_verification_at_under_a_kilobyte_a_step(empty_store):
    encoding = "utf-8"  # Russian in UTF-8 takes the most bytes.
    with on_a_terminal("--lang=ru", f"--encoding={encoding}", size=(0, 0), TERM="dumb") as terminal:
        terminal.until(lambda: terminal.received.endswith(b"*: "))
        user = Operator(terminal, encoding)
        user.answer_all("Образец", "Лаборатория", "", "", PASSPHRASE, PASSPHRASE)
        menu = user.answer("=2")
        user.answer(re.search(r"(\d+)\) МИ 1974", menu)[1], "Объект")
        user.answer_all("101", "ПСП", "ТПР", "7", "", "Владелец", "", "600", "0,05", "5", "25")
        user.answer("пять", "недопустимо; укажите число")
        user.answer_all("0,2", "=2", "ТПУ", "8", "", "", "", "С-1", "31.12.2099", "1", "", "", "", "2,493735")
        user.answer_all("584,2", "12,7")
        user.answer("1", "[210000]")
        user.answer_all("", "", "", "0,2", "60", "", "0,033", "0,009", "=2")
        user.answer_all("ИВК", "9", "", "", "", "С-2", "31.12.2099", "0,025", "12", "да")
        user.answer_all("1", "1", "180", "300", "1", "", "", "", "0,0667", "=2", "18", "55", "100")
        for _checklist in range(3):
            user.confirm_all()
        user.answer_all("1", "=4", "15000")
        user.confirm_all()
        for flow in (180, 300):
            for offset in (0, 0.2, -0.2, 0.1, -0.1):
                user.answer_all("=4", *map(str, typed_run(flow, 6150 + offset).values()))
            review = user.answer("=2")
        assert "ГОДЕН по МИ 1974-2004" in review
        user.answer("=2", "Пароль")
        user.answer(PASSPHRASE, "Подписано")
        assert PASSPHRASE.encode() not in terminal.received
        terminal.send(b"==\r")
        assert terminal.exit_status() == 0
    listed = empty_store.verifications.find("1")
    assert (listed.verdict, listed.subject) == ("fit", "ТПР № 7")


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
def test_legacy_encodings_spell_out_what_they_lack(store, encoding):
    started(store, until="prover")
    with on_a_terminal(f"--encoding={encoding}") as terminal:
        terminal.send(b"1\r" + "Щуп".encode(encoding) + b"\r" + b"=-\r" * 3)
        terminal.until(lambda: b"Theta_V0" in terminal.received)
    assert "Type * [Щуп]" in terminal.received.decode(encoding)


def test_the_end_of_piped_input_ends_the_app(store):
    done = fieldtool("--console", "line", typed="=9\n")
    assert done.returncode == 0 and "Your details" in done.stdout


@pytest.mark.parametrize(
    ("term", "tty", "is_slow", "kind"),
    [
        ("dumb", "/dev/ttyS0", False, "line"),
        ("vt220", "/dev/ttyS0", False, "lean"),
        ("xterm", "/dev/ttyUSB1", False, "lean"),
        ("vt220", "/dev/ttyS0", True, "line"),
        ("xterm", "/dev/pts/3", True, "full"),
        ("xterm", "/dev/pts/3", False, "full"),
        ("linux", "/dev/tty1", False, "full"),
    ],
)
def test_the_console_is_picked_by_the_terminal(term, tty, is_slow, kind):
    assert detected_kind(term, tty, is_slow) == kind


@pytest.mark.parametrize(("speed", "kind"), [(termios.B9600, "line"), (termios.B115200, "lean")])
def test_a_serial_lines_speed_is_read_from_the_terminal(monkeypatch, speed, kind):
    ours, theirs = os.openpty()
    settings = termios.tcgetattr(theirs)
    settings[4:6] = speed, speed
    termios.tcsetattr(theirs, termios.TCSANOW, settings)
    with os.fdopen(ours), os.fdopen(theirs) as line:
        monkeypatch.setenv("TERM", "vt220")
        monkeypatch.setattr("sys.stdin", line)
        monkeypatch.setattr("os.ttyname", lambda descriptor: "/dev/ttyS0")  # A pty has all else of one.
        assert Console().chosen_kind() == kind


def test_live_values_and_help_beside_saved_runs(store):
    guide = started(store)
    fill_point(guide.series(guide.current()), 1, offsets=[0, 0.1])
    said = " ".join(fieldtool("--console", "line", typed="1\n=.\n=1\n").stdout.split())
    assert "=. Live values > No link: readings are typed." in said
    assert "=8: Exclude the run under the cursor" in said and "Ctrl" not in said


def test_a_damaged_database_ends_the_line_console_with_its_cause(store, home):
    (page,) = store.database.rows("SELECT rootpage FROM sqlite_schema WHERE name = 'verifications'")
    store.database.close()
    with (home / "fieldtool.db").open("r+b") as file:
        file.seek((page["rootpage"] - 1) * 4096)
        file.write(b"\xff" * 4096)
    with on_a_terminal("--console", "line") as terminal:
        assert terminal.exit_status() == 2
        terminal.until(lambda: b"is damaged" in terminal.received)


def test_a_record_that_a_restore_took_away_does_not_end_the_app(store, home, tmp_path):
    copy = back_up(home, tmp_path / "copy.db")
    signed(store)
    with on_a_terminal("--console", "line") as terminal:
        terminal.send(b"1\r=4\r")
        terminal.until(lambda: b"Reason *" in terminal.received)
        restore(home, copy, over_newer=True)
        terminal.send(b"=0\r=0\r")
        terminal.until(lambda: b"No verifications yet" in terminal.received)
