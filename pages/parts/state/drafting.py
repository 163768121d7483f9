"""A visitor's changes to a layout by hand: their history, and what each tool does."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from core.errors import InputError
from core.solving.layout_draft import LayoutDraft, Position
from pages.parts.state import layouts
from pages.parts.state.visitor import Visitor

MOVE, ADD, REMOVE, PIN, EXCLUDE = TOOLS = ("Move", "Add", "Remove", "Pin", "Exclude")
OUTLINE = "Outline"  # Exclude, corner by corner.

_MOST_STEPS = 100
_SAME_TURBINE_M = 0.01


@dataclass
class LayoutEditor:
    """A layout that is being edited by hand, with the steps that can be undone."""

    start_name: str
    history: list[LayoutDraft]  # The first is where the visitor started.
    corners: list[Position] = field(default_factory=list)  # Of an area that is being outlined.
    message: str = ""  # About the last thing done.
    refusal: str = ""

    @property
    def draft(self) -> LayoutDraft:
        return self.history[-1]

    @property
    def edited(self) -> bool:
        return len(self.history) > 1

    def change(self, edit: Callable[[LayoutDraft], LayoutDraft], message: str = "") -> None:
        """Makes the edit one more step, or holds on to why it was refused."""
        try:
            draft = edit(self.draft)
        except InputError as error:
            self.message, self.refusal = "", str(error)
            return
        self.message, self.refusal = message, ""
        if draft != self.draft:
            self.history.append(draft)
            del self.history[1:-_MOST_STEPS]

    def back(self, steps: int) -> None:
        """Undoes this many steps."""
        del self.history[max(1, len(self.history) - steps) :]
        self.message, self.refusal = "", ""
        self.corners = []

    def undo(self) -> None:
        """Takes back the last corner of an unfinished area, or else the last step."""
        if self.corners:
            self.corners, self.refusal = self.corners[:-1], ""
        else:
            self.back(1)

    def finish_area(self) -> None:
        """Puts the outlined area off limits. If that is refused, its corners stay."""
        self.change(lambda draft: draft.with_polygon_off_limits(self.corners))
        if not self.refusal:
            self.corners = []

    def use(self, tool: str, turbine: int, at: Position, radius_m: float) -> None:
        """Applies a tool, which takes what it needs of the turbine, the place and the radius."""
        if tool == OUTLINE:
            self.corners, self.refusal = self.corners + [at] * (at not in self.corners[-1:]), ""
            return
        edits: dict[str, Callable[[LayoutDraft], LayoutDraft]] = {
            MOVE: lambda draft: draft.moved(turbine, at),
            ADD: lambda draft: draft.added(at),
            REMOVE: lambda draft: draft.removed(turbine),
            PIN: lambda draft: draft.pin_toggled(turbine),
            EXCLUDE: lambda draft: draft.with_off_limits(at, radius_m),
        }
        self.change(edits[tool])

    def click(
        self, tool: str, at: Position, on: Position | None, reach_m: float, radius_m: float
    ) -> None:
        """Applies a click on the map. `on` is the place of the turbine that it hit, if any."""
        if tool == OUTLINE and self.corners[2:] and math.dist(at, self.corners[0]) <= reach_m:
            self.finish_area()
        elif tool in (ADD, EXCLUDE, OUTLINE):
            self.use(tool, 0, at, radius_m)
        elif on and (turbine := self.draft.turbine_at(on, _SAME_TURBINE_M)) is not None:
            self.use(tool, turbine, at, radius_m)

    def drag(self, start: Position, to: Position) -> None:
        """Moves the turbine that stands at `start`, unless it has gone since the map was drawn."""
        if (turbine := self.draft.turbine_at(start, _SAME_TURBINE_M)) is not None:
            self.change(lambda draft: draft.moved(turbine, to))


def editor_of(visitor: Visitor) -> LayoutEditor:
    """The visitor's editor for this site. Until it has changes, it follows the current layout."""
    key = f"move-editor-{visitor.site}"
    editor: LayoutEditor | None = visitor.notes.get(key)
    if editor is None or not (editor.edited or editor.corners):
        start = layouts.current(visitor)
        draft = LayoutDraft.of(visitor.scenario, start.evaluation.layout)
        if editor is None or (editor.start_name, editor.draft) != (start.name, draft):
            editor = visitor.notes[key] = LayoutEditor(start.name, [draft])
    return editor
