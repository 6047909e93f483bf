"""The points of one profile, to add, change and remove."""

from functools import partial

from rich.text import Text
from textual.app import ComposeResult

from fieldtool.devices.profiles.editing import NamedPoint, ProfileEditor
from fieldtool.devices.profiles.point import KNOWN
from fieldtool.devices.profiles.profile import Heading
from fieldtool.devices.profiles.roles import ROLES, label_of
from fieldtool.errors import shortened
from fieldtool.language import N_, _
from screens.parts.form import FormPage
from screens.parts.menu import Entry, MenuPage
from screens.parts.page import Page, Plain, key
from screens.parts.table import RowTable

HELP = N_("Each change is saved at once. A changed point must be confirmed again on the instrument.")


class EditorPage(Page[None]):
    BINDINGS = [
        key("f3", "heading", N_("Dialect"), N_("The instrument's model, dialect and byte order.")),
        key("f4", "add", N_("Add")),
        key("f8", "remove", N_("Remove")),
        key("enter", "edit", N_("Change")),
        key("escape", "dismiss", N_("Back")),
    ]

    def __init__(self, name: str) -> None:
        super().__init__(f"{_('Profile')} {name}", _(HELP))
        self._editor = ProfileEditor(name)
        self._table = RowTable(_("Point's name"), _("Address"), _("Type"), "", "")
        self._note = Plain()

    def body(self) -> ComposeResult:
        yield self._note
        yield self._table

    def refresh_page(self) -> None:
        profile = self._editor.profile
        self._table.show(
            [
                Text(shortened(name, 30)),
                Text(
                    shortened(
                        point.command or point.query or ("—" if point.address is None else point.address), 9
                    )
                ),
                Text((point.mapped and profile.type_of(point)) or ""),
                Text(shortened(point.unit or "", 7)),
                Text(_(KNOWN[point.known])),
            ]
            for name, point in profile.points.items()
        )
        self.corner.show(profile.dialect)
        self._note.show(profile.note or "")
        self.on_data_table_row_highlighted()
        super().refresh_page()

    def on_data_table_row_highlighted(self) -> None:
        points = self._editor.profile.points
        self.say(points[self._chosen].note or label_of(self._chosen) if points else "")

    @property
    def _chosen(self) -> str:
        return list(self._editor.profile.points)[self._table.cursor_row]

    def offers(self, action: str) -> bool:
        return bool(self._editor.profile.points) or action not in ("edit", "remove")

    def action_heading(self) -> None:
        values = self._editor.profile.plain()
        self.app.push_screen(FormPage(self.heading, Heading, self._editor.put_heading, values=values))

    def action_add(self) -> None:
        self.app.push_screen(PointForm(self.heading, self._editor, None))

    def action_edit(self) -> None:
        self.app.push_screen(PointForm(self.heading, self._editor, self._chosen))

    def action_remove(self) -> None:
        entries: list[Entry] = [
            (_("Back"), lambda: None),
            (f"{_('Remove')} {self._chosen}", partial(self._editor.remove_point, self._chosen)),
        ]
        self.app.push_screen(MenuPage(self.heading, entries))


class PointForm(FormPage):
    BINDINGS = [key("f3", "role", N_("Names"), N_("F3 lists the names that proving looks for."))]

    def __init__(self, heading: str, editor: ProfileEditor, name: str | None) -> None:
        values = editor.profile.points[name].plain() | {"name": name} if name else {}
        if values.get("known") in (None, "unknown"):  # It is about to be filled in from the owner's list.
            values["known"] = "documented"
        super().__init__(
            heading, NamedPoint, partial(editor.put_point, name), values=values, only=editor.point_fields()
        )

    def action_role(self) -> None:
        entries: list[Entry] = [(f"{role:<32} {label_of(role)}", partial(self._take, role)) for role in ROLES]
        self.app.push_screen(MenuPage(_("Names"), entries))

    def _take(self, role: str) -> None:
        self.fill(
            self.values() | {"name": role, "access": "command" if role.startswith("commands.") else "read"}
        )
