"""The list of profiles, and the making of new ones."""

from collections.abc import Callable
from typing import Annotated, Any

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.devices.profiles.files import is_shipped, load_profile, new_path, profile_paths, save_profile
from fieldtool.devices.profiles.profile import Profile
from fieldtool.devices.profiles.register_list import ListImport, profile_from_list
from fieldtool.errors import InputError, shortened
from fieldtool.fields import Table, Words, fields_of, from_form
from fieldtool.language import N_, _
from screens.devices.editor import EditorPage
from screens.parts.editors import Editor
from screens.parts.form import FormPage
from screens.parts.page import Page, key
from screens.parts.table import RowTable
from screens.parts.table_source import PasteEditor

LIST_PROMPT = N_(
    "It needs a row of headings: address, and a name or a description; then type, unit and scale."
)


class Naming(Table):
    profile: Annotated[str, Words(N_("Name for the profile"), 40)]


class ProfilesPage(Page[None]):
    BINDINGS = [
        key("f2", "from_list", N_("From a list"), N_("Make a profile from a CSV or XLSX list of registers.")),
        key("f4", "copy", N_("Copy it"), N_("Make your own profile from the one under the cursor.")),
        key("enter", "edit", N_("Change")),
        key("escape", "dismiss", N_("Back")),
    ]

    def __init__(self) -> None:
        super().__init__(_("Profiles"), _("A profile says which point holds which quantity or command."))
        self._table = RowTable(_("Profile"), _("Instrument model"), _("Mapped"), "")
        self._names: list[str] = []

    def body(self) -> ComposeResult:
        yield self._table

    def refresh_page(self) -> None:
        self._names = list(profile_paths())
        self._table.show([Text(shortened(cell, 28)) for cell in _cells(name)] for name in self._names)
        super().refresh_page()

    @property
    def _chosen(self) -> str:
        return self._names[self._table.cursor_row]

    def action_edit(self) -> None:
        if is_shipped(self._chosen):
            self.action_copy()
        else:
            self.app.push_screen(EditorPage(self._chosen))

    def action_copy(self) -> None:
        profile = load_profile(self._chosen)
        prompt = _("Your changes will go into a copy of “{name}”.", name=self._chosen)
        self._make(Naming, prompt, lambda answers: profile)

    def action_from_list(self) -> None:
        editor = PasteEditor(fields_of(ListImport)["file"])
        self._make(
            ListImport, _(LIST_PROMPT), lambda how: profile_from_list(how, editor.pasted()), file=editor
        )

    def _make(
        self, model: type[Table], prompt: str, build: Callable[[Any], Profile], **editors: Editor
    ) -> None:
        made: list[str] = []

        def submit(typed: dict[str, Any]) -> None:
            answers: Any = from_form(model, typed)
            save_profile(new_path(answers.profile), build(answers))
            made.append(answers.profile)

        def closed(saved: bool | None) -> None:
            if saved:
                self.app.push_screen(EditorPage(made[-1]))

        self.say("")
        form = FormPage(_("New profile"), model, submit, prompt=prompt)
        form.editors |= editors
        self.app.push_screen(form, closed)


def _cells(name: str) -> list[str]:
    try:
        profile = load_profile(name)
    except InputError:
        return [name, "", "", _("damaged file")]
    count = f"{len(profile.mapped())}/{len(profile.points)}"
    return [name, profile.name, count, _("shipped") if is_shipped(name) else _("your own")]
