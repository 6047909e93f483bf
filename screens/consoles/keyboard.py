"""Keys take effect strictly in the order typed, even when a slow line delivers them in one burst.

Textual gives a letter to the focused widget's queue but a bound key to the app's, so by itself
Enter would overtake the last digits of a reading and save the number cut short.
"""

import asyncio

from textual import events
from textual.app import App
from textual.keys import _character_to_key
from textual.message_pump import MessagePump


class OrderedKeysApp(App[None]):
    def __init__(self) -> None:
        super().__init__()
        self._typed: asyncio.Queue[events.Event] = asyncio.Queue()
        self._released: events.Event | None = None

    def on_mount(self) -> None:
        self.run_worker(self._release_keys())

    async def on_event(self, event: events.Event) -> None:
        is_fresh = isinstance(event, events.Key | events.Paste) and not event.is_forwarded
        if is_fresh and event is not self._released:
            self._typed.put_nowait(event)
        else:
            await super().on_event(event)

    async def press(self, *keys: str) -> None:
        """As if typed. Returns when they have taken effect."""
        for key in keys:
            character = " " if key == "space" else key if len(key) == 1 else None
            event = events.Key(_character_to_key(key) if len(key) == 1 else key, character)
            event.set_sender(self)
            self._typed.put_nowait(event)
        await self._typed.join()

    async def _release_keys(self) -> None:
        while True:
            self._released = await self._typed.get()
            self.post_message(self._released)
            try:
                await self.settle()
            finally:  # The key may have ended the app.
                self._typed.task_done()

    async def settle(self) -> None:
        """Wait until a key has bubbled up, its action's messages have too, and any new page is ready."""
        await _drain(self)
        quiet_rounds = 0
        while quiet_rounds < 2 and self.screen_stack:
            start = self.screen.focused or self.screen
            for node in start.ancestors_with_self:
                await _drain(node)
            unmoved = self.screen_stack and start is (self.screen.focused or self.screen)
            quiet_rounds = quiet_rounds + 1 if unmoved else 0


async def _drain(node: MessagePump) -> None:
    reached: asyncio.Future[None] = asyncio.Future()
    if node.call_later(reached.set_result, None):
        closing = [] if isinstance(node, App) else [node.task]  # A page that closes never gets there.
        await asyncio.wait([reached, *closing], return_when=asyncio.FIRST_COMPLETED)
