"""A verifier at the keys: presses them, and reads what the screen shows."""

import asyncio
import time
from contextlib import asynccontextmanager

from fieldtool.fields import Choice
from screens.app import FieldApp
from screens.desk import Desk

PATIENCE_S = 60  # Only against hanging.


class Verifier:
    def __init__(self, app):
        self.app = app

    async def press(self, *keys):
        """In one burst, as a slow line delivers them."""
        await asyncio.wait_for(self.app.press(*keys), PATIENCE_S)

    async def start(self, document):
        """From the home page, start a verification by this document."""
        await self.press("f2")
        await self.choose(document)

    async def choose(self, text):
        """Pick the entry that holds this text from the menu in front."""
        menu = self.app.focused
        await self._press_until("down", lambda: text in str(menu.highlighted_option.prompt))
        await self.press("enter")

    async def fill(self, answers):
        """Walk down the form in front, typing each answer into its field."""
        editors = self.app.screen.editors
        for name in sorted(answers, key=list(editors).index):
            editor, answer = editors[name], answers[name]
            await self._press_until("down", lambda editor=editor: self.app.focused is editor)
            if isinstance(editor.field.spec, Choice):
                await self._press_until("space", lambda editor=editor, answer=answer: editor.value == answer)
            else:
                text = str(answer).replace(".", ",") if isinstance(answer, float) else str(answer)
                await self.press("end", "ctrl+u", *text)

    async def submit(self, answers):
        await self.fill(answers)
        await self.press("f2")

    async def confirm_all(self):
        await self._press_until("enter", lambda: self.app.screen.offers("advance"))
        await self.press("f2")

    async def run(self, key="f5"):
        """Start slow work, and wait for its end."""
        await self.press(key)
        await self.idle()

    async def idle(self):
        await self._wait(lambda: not self.app.screen.busy, "the work to end")

    async def see(self, text):
        """Fails unless the text appears. Line breaks and runs of spaces count as one space."""
        await self._wait(lambda: text in " ".join(self.screen().split()), repr(text))

    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def _press_until(self, key, holds):
        for _press in range(60):
            if holds():
                return
            await self.press(key)
        raise AssertionError(f"Pressing {key} led nowhere:\n{self.screen()}")

    async def _wait(self, holds, what):
        deadline = time.monotonic() + PATIENCE_S
        while not holds():
            assert self.app.is_running, "The app has ended"
            assert time.monotonic() < deadline, f"Waited in vain for {what}:\n{self.screen()}"
            await asyncio.sleep(0.005)


@asynccontextmanager
async def at_the_keys(store, sample=None):
    with Desk(store, sample) as desk:
        app = FieldApp(desk)
        async with app.run_test(size=(80, 24)):
            yield Verifier(app)
