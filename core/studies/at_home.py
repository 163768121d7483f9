"""What does a layout mean at my home? Its distance, noise, flicker and view, against its limits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from core import wording
from core.arrays import as_points
from core.physics.flicker import REAL_SHARE, shaded_minutes
from core.physics.home_limits import FlickerLimit, HomeLimit, NoiseLimit
from core.physics.rules import ALLOWANCE_M
from core.physics.sun import MINUTES_A_DAY
from core.physics.view import View, name_in_view, view_from
from core.referee import Evaluation
from core.scenario import Scenario
from core.scenario.site import HomeRule
from core.studies import TextTable

USUAL_FLICKER_HOURS = 30  # A year: Germany's limit, which many others follow.

ABOUT_CLOCK = (
    "Times are local mean time, in which the sun is highest at about 12:00. A clock there may "
    "differ by an hour or two, with its time zone and summer time."
)
ABOUT_VIEW = (
    "Drawn to scale: a degree is as long across as up. A thumb at arm's length is 2° wide, and the "
    "full moon half a degree. Trees and buildings are not known, and may hide turbines."
)

# What a level is like, up to each of these dB(A).
_EVERYDAY_SOUNDS = (
    (15, "too faint to notice"),
    (25, "like rustling leaves"),
    (35, "like a whisper"),
    (45, "like a quiet library"),
    (55, "like steady rain"),
    (65, "like a conversation"),
    (math.inf, "like a busy road"),
)
_FAULTS = {
    "setback": "is too near a turbine",
    "noise": "gets too much noise",
    "flicker": "gets too much flicker",
}


class Clause(NamedTuple):
    """A part of a sentence, split so that its figure can be set in bold."""

    before: str
    figure: str
    after: str = ""


class Spell(NamedTuple):
    """An unbroken run of flicker, in minutes from midnight, local mean time."""

    day: int  # From 0, on 1 January.
    start: int
    end: int

    @property
    def date(self) -> date:
        return date(2025, 1, 1) + timedelta(self.day)


@dataclass(frozen=True)
class AtHome:
    """The referee's figures for one of the scenario's homes. The layout must have turbines."""

    scenario: Scenario
    evaluation: Evaluation
    home: int

    @property
    def name(self) -> str:
        return self.scenario.site.home_name(self.home)

    @cached_property
    def nearest_m(self) -> float:
        place = self.scenario.site.home_points[self.home]
        return float(np.hypot(*(as_points(self.evaluation.layout) - place).T).min(initial=np.inf))

    @property
    def noise_db(self) -> float | None:
        return self.evaluation.noise_db[self.home]

    @property
    def flicker_hours(self) -> float | None:
        return self.evaluation.flicker_hours[self.home]

    def limit(self, rule: HomeRule) -> float | None:
        """The home's own value of this rule, or else the site's."""
        site = self.scenario.site
        own: float | None = getattr(site.homes[self.home], rule)
        return getattr(site, rule) if own is None else own

    @cached_property
    def broken(self) -> list[str]:
        """Those of "setback", "noise" and "flicker" that are broken here."""
        # Not from the breaches: a turbine's names only one of the homes that it is too near.
        noise_db, hours = self.limit("noise_limit_db"), self.limit("flicker_limit_hours")
        is_broken = {
            "setback": self.nearest_m < (self.limit("setback_m") or 0) - ALLOWANCE_M,
            "noise": _is_over(self.noise_db, noise_db, NoiseLimit.allowance),
            "flicker": _is_over(self.flicker_hours, hours, FlickerLimit.allowance),
        }
        return [rule for rule in _FAULTS if is_broken[rule]]

    @property
    def broken_already(self) -> list[str]:
        """Those of "noise" and "flicker" that the other turbines break here without ours."""
        return [
            rule
            for rule, limit in self._limits.items()
            if rule in self.broken and limit.is_broken_already[self.home]
        ]

    @property
    def verdict(self) -> str:
        """Whether the home's limits are kept, in a few words."""
        if self.broken and self.broken == self.broken_already:
            what = wording.listed(self.broken)
            return f"{self.name} gets too much {what} from other turbines alone."
        if self.broken:
            faults = (
                _FAULTS[rule] + " from other turbines alone" * (rule in self.broken_already)
                for rule in self.broken
            )
            return f"{self.name} {wording.listed(faults)}."
        has_limit = {
            "distance": bool(self.limit("setback_m")),
            "noise": self.limit("noise_limit_db") is not None,
            "flicker": self.limit("flicker_limit_hours") is not None,
        }
        kept = [subject for subject, is_set in has_limit.items() if is_set]
        said = f"is within its {'limits' if kept[1:] else 'limit'} for {wording.listed(kept)}"
        said = f"{self.name} {said if kept else 'has no limits set'}"
        if not has_limit["flicker"] and (self.flicker_hours or 0) > USUAL_FLICKER_HOURS:
            said += f", {'but' if kept else 'and'} gets more flicker than is usually allowed"
        return f"{said}."

    @property
    def clauses(self) -> list[Clause]:
        """The parts of `sentence`. What the scenario cannot tell is left out."""
        seen = self.evaluation.turbines_in_view[self.home]
        in_view = wording.count(seen, "turbine") if seen else "no turbine"
        view = Clause("and ", in_view, f" {'are' if seen > 1 else 'is'} in view")
        if self.scenario.site.other_turbines and seen:
            ours = self._view.in_view[: len(self.evaluation.layout)].sum()
            view = view._replace(after=f"{view.after}, {ours or 'none'} of them ours")
        return [clause for clause in (self._near(), self._noise(), self._flicker(), view) if clause]

    @property
    def sentence(self) -> str:
        return "; ".join("".join(clause) for clause in self.clauses) + "."

    @cached_property
    def spells(self) -> list[Spell]:
        """Every run of flicker in the worst case, in order. The site must have a latitude."""
        place = self.scenario.site.home_points[self.home]
        minutes = shaded_minutes(self.scenario, self.evaluation.layout, place)
        # Under the midnight sun, a run may pass from one day into the next.
        breaks = (np.diff(minutes) > 1) | (minutes[1:] % MINUTES_A_DAY == 0)
        runs = np.split(minutes, np.flatnonzero(breaks) + 1) if len(minutes) else []
        starts = (divmod(int(run[0]), MINUTES_A_DAY) for run in runs)
        return [Spell(d, at, at + len(run)) for (d, at), run in zip(starts, runs, strict=True)]

    @property
    def calendar_sentence(self) -> str:
        if not self.spells:
            return "No turbine's shadow reaches this home."
        days = wording.count(len({spell.day for spell in self.spells}), "day")
        worst = wording.count(self.evaluation.flicker_worst_day_minutes[self.home] or 0, "minute")
        return f"Shadows can flicker here on {days} a year, for up to {worst} a day."

    @property
    def calendar_table(self) -> TextTable:
        """A row for each month with flicker."""
        rows = []
        for month, group in groupby(self.spells, lambda spell: f"{spell.date:%B}"):
            spells = list(group)
            rows.append(
                {
                    "Month": month,
                    "Days": str(len({spell.day for spell in spells})),
                    "Hours": wording.number(sum(s.end - s.start for s in spells) / 60, 1),
                    "Earliest": wording.time_of_day(min(spell.start for spell in spells)),
                    "Latest": wording.time_of_day(max(spell.end for spell in spells)),
                }
            )
        return rows

    @property
    def view_table(self) -> TextTable:
        """A row for each turbine in view, nearest first."""
        view, layout = self._view, self.evaluation.layout
        return [
            {
                "Turbine": str(i + 1)
                if i < len(layout)
                else name_in_view(self.scenario, layout, i),
                "Distance": wording.length(view.distance_m[i]),
                "Bearing": f"{view.bearing_deg[i]:.0f}° ({wording.compass(view.bearing_deg[i])})",
                "Tip above eye level": f"{view.tip_deg[i]:.1f}°",
                "Rotor's width": f"{view.width_deg[i]:.1f}°",
            }
            for i in np.argsort(view.distance_m).tolist()
            if view.in_view[i]
        ]

    @cached_property
    def _view(self) -> View:
        place = self.scenario.site.home_points[self.home]
        return view_from(self.scenario, self.evaluation.layout, place)

    @property
    def _limits(self) -> dict[str, HomeLimit]:
        """The kinds of limit that other turbines count towards here."""
        return _shared_limits(self.scenario) if self.scenario.site.other_turbines else {}

    def _from_others(self, rule: str, worded: Callable[[float], str]) -> str:
        """Words to go after a figure's limit, if other turbines give some of it."""
        if not (limit := self._limits.get(rule)):
            return ""
        level = float(limit.as_level(limit.background)[self.home])
        return f"; other turbines alone give {worded(level)}" if level > 0 else ""

    def _near(self) -> Clause:
        after, nearest = " away", "The nearest turbine"
        if self.scenario.site.other_turbines:
            nearest = "Our nearest turbine"
        if setback_m := self.limit("setback_m"):
            side = "inside the setback of" if "setback" in self.broken else "setback"
            after += f" ({side} {wording.length(setback_m)})"
        return Clause(f"{nearest} is ", wording.length(self.nearest_m), after)

    def _noise(self) -> Clause | None:
        if (level_db := self.noise_db) is None:
            return None
        like = next(words for top_db, words in _EVERYDAY_SOUNDS if level_db < top_db)
        limit = self._against("noise", self.limit("noise_limit_db")) or "no limit set"
        limit += self._from_others("noise", wording.decibels)
        return Clause("the noise outdoors is ", wording.decibels(level_db), f", {like} ({limit})")

    def _flicker(self) -> Clause | None:
        if (hours := self.flicker_hours) is None:
            return None
        limit = self._against("flicker", self.limit("flicker_limit_hours"))
        if not hours:
            return Clause("there is ", "no shadow flicker", f" ({limit} hours)" * bool(limit))
        limit = limit or f"no limit set, usually {USUAL_FLICKER_HOURS}"
        limit += self._from_others("flicker", wording.hours)
        real = wording.hours(float(f"{REAL_SHARE * hours:.2g}"))
        after = f" at worst ({limit}), or in real weather about a quarter of that, {real}"
        return Clause("shadows flicker for ", f"{wording.hours(hours)} a year", after)

    def _against(self, rule: str, limit: float | None) -> str:
        if limit is None:
            return ""
        return f"{'over the limit of' if rule in self.broken else 'limit'} {limit:g}"


# The latest scenario's, since thousands of its homes may be asked about in turn.
_LATEST_LIMITS: dict[str, dict[str, HomeLimit]] = {}


def _shared_limits(scenario: Scenario) -> dict[str, HomeLimit]:
    if (found := _LATEST_LIMITS.get(scenario.fingerprint)) is None:
        kinds = [NoiseLimit, FlickerLimit] if scenario.site.orientation else [NoiseLimit]
        found = {kind.name: kind(scenario) for kind in kinds}
        _LATEST_LIMITS.clear()
        _LATEST_LIMITS[scenario.fingerprint] = found
    return found


def _is_over(found: float | None, limit: float | None, allowance: float) -> bool:
    return found is not None and limit is not None and found > limit + allowance
