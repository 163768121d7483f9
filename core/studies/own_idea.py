"""What about my own idea? What moving turbines by hand has done to energy, noise and flicker."""

from dataclasses import dataclass

from core import wording
from core.referee import Evaluation
from core.studies.neighbours import loudest_db, worst_flicker_hours


@dataclass(frozen=True)
class LayoutChange:
    """A layout before and after edits. A difference that is too small to show counts as none."""

    before: Evaluation
    after: Evaluation

    @property
    def gain_gwh(self) -> float:
        gain_gwh = self.after.aep_gwh - self.before.aep_gwh
        return gain_gwh if abs(gain_gwh) > 5e-5 * self.before.aep_gwh else 0.0

    @property
    def louder_db(self) -> float:
        """How much the level at the loudest home has risen."""
        was_db, now_db = loudest_db(self.before), loudest_db(self.after)
        rise_db = 0.0 if was_db is None or now_db is None else now_db - was_db
        return rise_db if abs(rise_db) >= 0.05 else 0.0

    @property
    def more_flicker_hours(self) -> float:
        """How much the flicker at the most shaded home has risen."""
        rise = (worst_flicker_hours(self.after) or 0) - (worst_flicker_hours(self.before) or 0)
        return rise if abs(rise) >= 0.05 else 0.0

    @property
    def sentence(self) -> str:
        before, after = self.before, self.after
        said = f"Your layout makes {wording.energy(after.aep_gwh)} a year, "
        if self.gain_gwh:
            said += wording.energy(abs(self.gain_gwh))
            if before.aep_gwh:
                said += f" ({wording.percent(100 * abs(self.gain_gwh) / before.aep_gwh)})"
            said += f" {'more' if self.gain_gwh > 0 else 'less'} than at the start"
        else:
            said += "the same as at the start"
        if self.louder_db:
            way = "up" if self.louder_db > 0 else "down"
            said += f"; the loudest home goes {way} to {wording.decibels(loudest_db(after))}"
        if after.breaches:
            return f"{said}. It breaks {wording.count(len(after.breaches), 'rule')}."
        return f"{said}."
