"""The frame of every page: a title, a body, one place for messages, and the keys."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import Screen
from textual.widgets import Static

from fieldtool.errors import FieldtoolError, InputError, one_line
from fieldtool.language import N_, _

T = TypeVar("T")
KEY_NAMES = {"escape": "Esc", "enter": "Enter", "insert": "Ins", "left": "←→", "space": N_("Space")}


def key(name: str, action: str, label: str = "", explanation: str = "") -> Binding:
    """Use function and editing keys: letters change with the keyboard's layout. Texts are untranslated."""
    return Binding(name, action, label, show=bool(label), priority=True, tooltip=explanation)


def _engraving(name: str) -> str:
    return _(KEY_NAMES.get(name, name.upper()))


class Plain(Static):
    """Text that is never taken for markup, and is redrawn only when it changes."""

    def __init__(self, text: str | Text = "", *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(text, markup=False, id=id, classes=classes)
        self.text = text

    def show(self, text: str | Text, tone: str | None = None) -> None:
        """`tone` is a CSS class: good, warning or bad."""
        for each in ("good", "warning", "bad"):
            if self.has_class(each) != (each == tone):
                self.set_class(each == tone, each)
        if text != self.text:
            # Laying the whole page out again takes longer than drawing it.
            keeps_size = self._height_of(text) == self._height_of(self.text) != 0
            self.text = text
            self.update(text, layout=not keeps_size)

    def _height_of(self, text: str | Text) -> int:
        """In lines, or 0 if only a layout can tell."""
        lines, width = str(text).split("\n"), self.styles.width
        fits = max(len(line.rstrip()) for line in lines) <= self.content_size.width
        return len(lines) if fits and self.is_mounted and not (width and width.is_auto) else 0


class Page(Screen[T]):
    BINDINGS = [key("f1", "help", N_("Help"))]
    USAGE = ""  # How to work this kind of page on the full screen; untranslated.

    def __init__(self, heading: str, help_text: str = "") -> None:
        super().__init__()
        self.heading, self.help_text = heading, help_text
        self.corner, self.message, self._keys = Plain(id="corner"), Plain(id="message"), Plain(id="keys")
        self.busy = False  # While so, work is under way whose end must be shown on this page.

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Horizontal(id="title"):
            yield Plain(self.heading, id="heading")
            yield self.corner
        with Vertical(id="body"):
            yield from self.body()
        yield self.message
        yield self._keys

    def refresh_page(self) -> None:
        """Bring everything up to date. Called whenever the page comes to the front."""
        self.refresh_keys()

    def on_screen_resume(self) -> None:
        try:
            self.refresh_page()
        except InputError as error:  # What the page is about has gone, as after a restore.
            self.complain(error)
            self.refresh_keys()

    def on_resize(self) -> None:
        self.refresh_keys()

    def say(self, text: str, tone: str | None = None) -> None:
        self.message.show(text, tone)

    def complain(self, error: FieldtoolError | OSError) -> None:
        self.say(one_line(error), "bad")

    def wait_for(self, work: Awaitable[Any], then: Callable[[Any], object], meanwhile: str = "") -> None:
        """Keep the screen alive during slow work."""

        async def wait() -> None:
            try:
                try:
                    outcome = await work
                finally:
                    self.busy = False
                self.say("")
                then(outcome)
            except (FieldtoolError, OSError) as error:
                self.complain(error)
            if self.is_current:
                self.refresh_page()

        self.busy = True
        self.say(meanwhile)
        self.refresh_keys()
        self.run_worker(wait())

    def in_background(self, work: Callable[[], Any], then: Callable[[Any], object], meanwhile: str) -> None:
        self.wait_for(asyncio.to_thread(work), then, meanwhile)

    # Keys

    def offers(self, action: str) -> bool:
        """Whether a key's action makes sense just now."""
        return not self.busy

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action == "help" or self.offers(action)

    def label_of(self, binding: Binding) -> str:
        return _(binding.description)

    def _listed_keys(self) -> list[Binding]:
        """Function keys first, and Esc last."""
        bindings = [binding for _key, binding in self._bindings if binding.priority and binding.show]
        return sorted(
            bindings, key=lambda each: (each.key == "escape", each.key[0] != "f", len(each.key), each.key)
        )

    def offered_keys(self) -> list[tuple[str, str]]:
        """Each key that works just now, with its label."""
        return [
            (binding.key, self.label_of(binding))
            for binding in self._listed_keys()
            if self.check_action(binding.action.partition("(")[0], ())
        ]

    def refresh_keys(self) -> None:
        lines = [Text()]
        for name, label in self.offered_keys():
            pair = Text.assemble((_engraving(name), "bold reverse"), f" {label}")
            if len(lines[-1]) + 2 + len(pair) > (self.size.width or 80):
                lines.append(Text())
            lines[-1] += Text("  " if lines[-1] else "") + pair
        self._keys.show(Text("\n").join(lines))

    def explained_keys(self) -> list[tuple[str, str]]:
        listed = (binding for binding in self._listed_keys() if binding.action != "help")
        return [(binding.key, _(binding.tooltip) or self.label_of(binding)) for binding in listed]

    def action_help(self) -> None:
        keys = [f"{_engraving(name):>6}  {explanation}" for name, explanation in self.explained_keys()]
        keys.append(f"Ctrl+L  {_('Draw the screen again, if line noise has spoilt it.')}")
        keys.append(f"Ctrl+Q  {_('Quit. Everything already shown as saved is kept.')}")
        text = "\n\n".join(filter(None, (self.help_text, _(self.USAGE), "\n".join(keys))))
        self.app.push_screen(TextPage(_("Help: {heading}", heading=self.heading), text))


class TextPage(Page[None]):
    BINDINGS = [key("escape", "dismiss", N_("Back")), key("f1", "dismiss")]

    def __init__(self, heading: str, text: str) -> None:
        super().__init__(heading)
        self._text = text

    def body(self) -> ComposeResult:
        yield VerticalScroll(Plain(self._text))
