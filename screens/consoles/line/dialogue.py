"""Reads out what is new on the page in front, and turns typed lines into its keys."""

import asyncio
import contextlib
import re
from typing import Any

from textual.widgets import OptionList

from fieldtool.errors import InputError, shortened
from fieldtool.fields import Secret
from fieldtool.language import N_, _
from screens.app import FieldApp
from screens.consoles.line import narration, questions
from screens.consoles.line.teletype import Teletype
from screens.parts.editors import Editor, hint_for
from screens.parts.form import FormPage
from screens.parts.page import Page

POLL_S = 0.1
STEP_BYTES = 960  # One second at 9600 baud.
# "=" is on the same key in the Russian and the English layout, and begins no number.
COMMANDS = {f"={number}": f"f{number}" for number in range(1, 13)} | {
    "=0": "escape",
    "=-": "left",
    "=+": "right",
    "=*": "insert",
    "==": "ctrl+q",
}
LIVE = ("=.", "=ю")  # The same key gives either, by layout.
TYPED_AS = {key: command for command, key in COMMANDS.items()} | {"left": "=- =+", "enter": "Enter"}
GREETING = N_("Type =2 for the key F2, =0 for Esc, == to quit, ? for help. A number picks a row.")
GUIDE = N_(
    "A row's number then a key, such as 3=8, acts on that row. =. shows the live values. "
    "In a form, an empty line keeps the value in brackets, - clears it, "
    "=- goes back a field, and =2 saves the whole form."
)


class Dialogue:
    def __init__(self, app: FieldApp, teletype: Teletype) -> None:
        self._app, self._teletype = app, teletype
        self._page: Page[Any] | None = None
        self._said: set[narration.Line] = set()
        self._backlog: list[str] = []
        self._keys = self._question = ""

    async def conduct(self) -> None:
        """A fault stops the app's messages, and the talk would wait for them for ever."""
        talk, fault = asyncio.create_task(self._talk()), asyncio.create_task(self._app.faulted.wait())
        await asyncio.wait([talk, fault], return_when=asyncio.FIRST_COMPLETED)
        fault.cancel()
        talk.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await talk

    async def _talk(self) -> None:
        self._backlog = [_(GREETING)]
        try:
            while self._app.is_running and isinstance(page := self._app.screen, Page):
                await self._app.settle()
                if page is self._app.screen and not self._app.is_ending:
                    self._speak(page)
                    await self._listen(page)
                await self._pause(page)
        finally:
            self._teletype.close()

    async def _pause(self, page: Page[Any]) -> None:
        if page.busy and self._question:
            await asyncio.sleep(POLL_S)
        elif self._question:
            await asyncio.to_thread(self._teletype.wait, POLL_S)

    # Speaking

    def _speak(self, page: Page[Any]) -> None:
        news = self._news(page)
        if not news and self._question:
            return
        self._backlog += news
        before, question, secret = self._prompt(page)
        offered = [f"{TYPED_AS.get(key, key)} {label}" for key, label in page.offered_keys() if key != "f1"]
        keys = "  ".join(offered + [f"{LIVE[0]} {_('Live values')}"] * narration.has_live_values(page))
        closing = [each for each in (keys if keys != self._keys else "", before) if each]
        if self._say_backlog(reserved=[*closing, question]):
            self._keys = keys
            self._teletype.say("\n".join(closing))
        else:
            question, secret = _("Enter shows more> "), False
        self._question = question
        if not page.busy:
            self._teletype.ask(question, secret)

    def _news(self, page: Page[Any]) -> list[str]:
        news = []
        if page is not self._page and page.busy:  # It is read out whole once it has settled.
            return [] if self._question else [str(page.message.text)]
        if page is not self._page:
            self._backlog = self._backlog if self._page is None else []
            self._page, self._keys, self._said = page, "", set()
            news.append(f"== {page.heading} == {narration.plain_text(page.corner.text)}")
        lines = narration.lines_of(page)
        news += [line.text for line in lines if line not in self._said]
        self._said = set(lines)
        return news

    def _say_backlog(self, reserved: list[str]) -> bool:
        """As much as one step may take. Returns whether that was all."""
        room = STEP_BYTES - sum(len(self._teletype.encoded(each)) + 6 for each in reserved)
        said: list[str] = []
        while self._backlog and ((room := room - self._cost(self._backlog[0])) >= 0 or not said):
            said.append(self._backlog.pop(0))
        self._teletype.say("\n".join(said))
        return not self._backlog

    def _cost(self, line: str) -> int:
        return len(self._teletype.encoded(line)) + 2 * (len(line) // 60 + 1)

    def _prompt(self, page: Page[Any]) -> tuple[str, str, bool]:
        if isinstance(page, FormPage) and isinstance(editor := page.focused, Editor) and not page.busy:
            return *questions.question(page, editor), isinstance(editor.field.spec, Secret)
        return "", "…" if page.busy else "> ", False

    # Listening

    async def _listen(self, page: Page[Any]) -> None:
        lines = self._teletype.lines
        if self._question == "…" and not page.busy:
            self._question = ""
        # Lines typed ahead wait for slow work to end, unless they are meant to stop it.
        if not lines or not self._question or (page.busy and not self._interrupts(page, lines[0])):
            return
        line, self._question = self._teletype.take(), ""
        if line is None:
            self._app.exit()
        elif not self._backlog or line.strip():
            self._backlog = []
            try:
                await self._obey(page, line)
            except InputError as error:
                self._backlog.append(str(error))

    def _interrupts(self, page: Page[Any], line: str | None) -> bool:
        word = (line or "").strip()
        return word in LIVE or COMMANDS.get(word) in dict(page.offered_keys())

    async def _obey(self, page: Page[Any], line: str) -> None:
        editor = page.focused if isinstance(page, FormPage) and isinstance(page.focused, Editor) else None
        word = line.strip()
        # A complaint must be heard again if it is earned again.
        page.say("")
        self._said = {each for each in self._said if each.source != id(page.message)}
        if word == "?":
            self._backlog = [
                hint_for(editor) if editor else "",
                _(GREETING),
                _(GUIDE),
                _("=1 explains this step."),
            ]
            self._keys = ""
        elif word in LIVE:
            self._backlog = narration.live_lines(page)
        elif word == "=1":
            explained = (f"{TYPED_AS.get(key, key)}: {text}" for key, text in page.explained_keys())
            self._backlog = [*page.help_text.split("\n"), *explained]
        elif editor and word in ("=-", "=+"):
            await self._app.press("up" if word == "=-" else "down")
        elif editor and word not in COMMANDS:
            key = questions.answer(editor, line)
            await self._app.settle()
            await self._app.press(key)
        else:
            await self._command(page, word)

    async def _command(self, page: Page[Any], word: str) -> None:
        command = word.lstrip("0123456789")
        row, command = word.removesuffix(command)[:9], re.sub("^[Ff]", "=", command.strip())
        offered = {*dict(page.offered_keys()), "ctrl+q"}
        key = COMMANDS.get(command) if command else "enter"
        if command and (key if key != "right" else "left") not in offered:
            self._keys = ""
            raise InputError(_("“{value}” does nothing here; ? explains", value=shortened(word)))
        if row:
            _select(narration.chooser_of(page), int(row))
        if key and (command or key in offered):
            await self._app.press(key)
        else:
            self._backlog = narration.live_lines(page)


def _select(chooser: narration.Chooser | None, number: int) -> None:
    if isinstance(chooser, OptionList):
        if 0 < number <= chooser.option_count and not chooser.options[number - 1].disabled:
            chooser.highlighted = number - 1
            return
    elif chooser and 0 < number <= chooser.row_count:
        chooser.move_cursor(row=number - 1)
        return
    raise InputError(_("There is no row {number} to pick", number=number))
