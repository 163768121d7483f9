"""The sentences that describe a scenario, a layout and a solve's result, as plain text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from core import wording
from core.solving.registry import MODELS

if TYPE_CHECKING:  # The command line's help must not wait for numpy.
    from core.referee import Evaluation
    from core.scenario import Scenario
    from core.solving.result import Result

_STATUS_LABELS = {
    "running": "Running",
    "optimal": "Proven best",
    "time_limit": "Time limit",
    "stopped": "Stopped",
    "infeasible": "Does not fit",
    "no_layout": "No layout found",
    "too_large": "Too large",
}
_WITHOUT_LAYOUT = {
    "running": "Still looking for a first layout.",
    "infeasible": "No room was found for the turbines: ask for fewer.",
    "too_large": "This is too large for the model: use larger cells, or another model.",
}
# A gap wider than this share of what wakes take is left to the tables.
_TELLING_SHARE = 0.8
_FINDERS = {
    "solver": "The model's own solver found this layout.",
    "search": "The trial-and-error search found this layout.",
    "start": "This is the starting layout: nothing better was found.",
}


def scenario_line(scenario: Scenario, turbines: int | None = None) -> str:
    """A scenario in one line: `The paper's 2 km square: 30 turbines; wind: Steady westerly`."""
    wind = f"; wind: {scenario.wind.name}" if scenario.wind.name else ""
    return f"{scenario.name}: {wording.count(turbines or scenario.turbines, 'turbine')}{wind}"


def yield_sentence(evaluation: Evaluation) -> str:
    """The answer: what a layout makes, and what wakes cost it."""
    turbines = len(evaluation.layout)
    made = f"{wording.count(turbines, 'turbine')} {'makes' if turbines == 1 else 'make'}"
    if evaluation.aep_gwh <= 0 and evaluation.gross_aep_gwh <= 0:
        return f"{made} no energy: the wind is never within the turbine's working range."
    made += f" {wording.energy(evaluation.aep_gwh)} a year"
    loss = evaluation.wake_loss_pct
    if abs(loss) < wording.ZERO_PCT:
        return f"{made}, and no energy is lost to wakes."
    if loss < 0:  # A turbine that is turned down in a storm can make more in a wake.
        return f"{made}, {wording.percent(-loss)} more than without wakes."
    return f"{made}, after losing {wording.percent(loss)} to wakes."


def answer_sentence(result: Result) -> str:
    """What the layout makes, or else why there is none and what to do about it."""
    return yield_sentence(result.evaluation) if result.evaluation else status_sentence(result)


def status_label(result: Result) -> str:
    """How the solve ended, in a word or two for a table."""
    if result.reported and result.status == "optimal":
        return "Reported best"
    if result.reported and result.status == "infeasible":
        return "Reported not to fit"
    if result.status == "infeasible" and MODELS[result.model].on_grid:
        return "Does not fit the grid"
    return _STATUS_LABELS[result.status]


def status_sentence(result: Result) -> str:
    """How the solve ended."""
    if not result.evaluation:
        fallback = "No layout was found: allow more time, or ask for fewer turbines."
        said = result.message or _WITHOUT_LAYOUT.get(result.status, fallback)
        is_claim = result.reported and result.status == "infeasible"
        return f"Reported, and not proven here: {said}" if is_claim else said
    took = wording.duration(result.seconds)
    if result.status == "running":
        return f"This is the best so far, after {took}."
    if result.status == "optimal":
        return f"The solve finished in {took}."
    if result.status == "stopped" and not result.message:
        return f"This is the best found in {took}, when the solve ended early."
    return f"This is the best found in {took}."


def finder_sentence(result: Result) -> str:
    """Who found the layout; empty without one."""
    return _FINDERS[result.found_by] if result.found_by else ""


def gap_label(result: Result) -> str:
    """The gap for a table."""
    reported = result.reported and result.gap_pct is not None
    return wording.gap(result.gap_pct) + (" (reported)" if reported else "")


def is_gap_telling(result: Result) -> bool:
    """Whether the gap says much more than that no layout beats one without wakes."""
    evaluation, power_kw, bound_kw = result.evaluation, result.model_power_kw, result.bound_kw
    if not evaluation or power_kw is None or bound_kw is None:
        return False
    if result.status == "optimal" or evaluation.aep_gwh <= 0:
        return True
    alone_gwh = evaluation.gross_aep_gwh - (evaluation.lost_to_other_farms_gwh or 0)
    loss_kw = evaluation.power_kw * alone_gwh / evaluation.aep_gwh - power_kw
    # On hills the gap can pass the wake loss, and still show that no windier places are left.
    first_kw = result.history[0].bound_kw if result.history else None
    return bound_kw - power_kw <= _TELLING_SHARE * max(loss_kw, (first_kw or power_kw) - power_kw)


def evidence_sentence(result: Result) -> str:
    """How many independent searches agree; empty if the layout is proven best, or fewer than two
    were made."""
    if not result.evaluation or result.status == "optimal" or result.searches < 2:
        return ""
    lead = "Reported evidence, not proof" if result.reported else "Evidence, not proof"
    agreeing, of = result.searches_agreeing, f"of {result.searches:,} independent searches"
    if agreeing < 2:
        some = "only 1" if agreeing else "none"
        return f"{lead}: {some} {of} reached this energy, so more time may find more."
    return f"{lead}: {agreeing:,} {of} reached the same energy, to within 0.01 %."


def gap_sentence(result: Result) -> str:
    """How far from the best the layout can be, and under which physics; empty without one."""
    if not result.evaluation:
        return ""
    if result.gap_pct is None:
        return "Nothing is proven about how far it is from the best possible."
    if not is_gap_telling(result):
        yet = " yet" if result.status == "running" else ""
        return f"Little is proven{yet} about how far it is from the best possible."
    physics = MODELS[result.model].physics
    place = "on this grid" if MODELS[result.model].on_grid else "on this site"
    if result.status == "optimal":
        claim = f"under {physics}, this is the best layout {place}, to within 0.01 %."
    else:
        claim = (
            f"under {physics}, no layout {place} makes more than "
            f"{wording.gap(result.gap_pct)} above this one."
        )
    if MODELS[result.model].on_grid:
        from core.physics.home_limits import proof_caveat  # The help must not wait for numpy.

        claim = claim.removesuffix(".") + proof_caveat(result.scenario) + "."
    return f"{'Reported, and not proven here' if result.reported else 'Proven'}: {claim}"


def result_sentences(result: Result) -> list[str]:
    """All there is to say after `answer_sentence`, in order; nothing without a layout."""
    if not result.evaluation:
        return []
    said = (status_sentence(result), result.message, finder_sentence(result))
    trust = gap_sentence(result), evidence_sentence(result)
    return [sentence for sentence in (*said, *trust) if sentence]


def against_own(evaluation: Evaluation, own: Evaluation) -> str:
    """How a layout does against the scenario's own, built or proposed."""
    lead = f"The one to beat is the site's own layout, which makes {wording.energy(own.aep_gwh)}"
    if len(own.layout) != len(evaluation.layout):
        return f"{lead} a year with {wording.count(len(own.layout), 'turbine')}."
    lead += " a year, and breaks the site's rules" if own.breaches else " a year"
    if evaluation.layout == own.layout:
        return f"{lead}."
    return f"{lead}. This one makes {relative(evaluation, own)} that."


def relative(evaluation: Evaluation, other: Evaluation) -> str:
    """One layout's power against another's: `0.4 % more than`, `1.2 % less than`, `the same as`."""
    more_pct = percent_more(evaluation.power_kw, other.power_kw)
    if abs(more_pct) < wording.ZERO_PCT:
        return "the same as"
    return f"{wording.percent(abs(more_pct))} {'more' if more_pct > 0 else 'less'} than"


def behind_best(evaluation: Evaluation, rivals: Sequence[Evaluation]) -> str:
    """A layout's power among its rivals: `the best here`, or `0.4 % less than the best`."""
    best = max(rivals, key=lambda rival: rival.power_kw, default=evaluation)
    how = relative(evaluation, best)
    return "the best here" if how == "the same as" else f"{how} the best"


def percent_more(amount: float, than: float) -> float:
    """By how many percent one power or energy exceeds another; 0 if the other is nothing."""
    return 100 * (amount / than - 1) if than > 0 else 0.0
