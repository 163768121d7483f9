"""The paper's question in one sentence: do simple wakes mislead about how much, or about where?"""

from dataclasses import dataclass

from core import wording

# Far below what any forecast of a farm's yield can tell apart.
NEGLIGIBLE_PCT = 0.25
# A forecast that is out by less than this is well within the uncertainty of the wind itself.
FAIR_FORECAST_PCT = 1.0


@dataclass(frozen=True)
class Finding:
    """The simple wake model's two errors, for one number of turbines."""

    turbines: int
    # Its forecast for its own layout, against sum-of-squares wakes; negative if it is too low.
    forecast_pct: float
    # What its layout makes, against the accurate model's, by the referee; negative if less.
    layout_pct: float
    # Whether the difference between the layouts is known to come from the physics.
    is_physics: bool = False

    @property
    def misleads_how_much(self) -> bool:
        return abs(self.forecast_pct) >= FAIR_FORECAST_PCT

    @property
    def misleads_where(self) -> bool:
        return self.is_physics and self.layout_pct <= -NEGLIGIBLE_PCT

    @property
    def is_settled(self) -> bool:
        """Whether the layouts are as good as each other, or differ for a known reason."""
        return self.misleads_where or abs(self.layout_pct) < NEGLIGIBLE_PCT

    @property
    def sentence(self) -> str:
        """Leads with whichever way it misleads."""
        forecast, layout = forecast_words(self.forecast_pct), layout_words(self.layout_pct)
        lead = f"With {wording.count(self.turbines, 'turbine')}, the simple wake model"
        if self.misleads_where and self.misleads_how_much:
            return f"{lead} misleads about where and about how much: {layout}, and {forecast}."
        if self.misleads_where:
            return f"{lead} misleads about where, and hardly about how much: {layout}."
        if self.misleads_how_much and self.is_settled:
            return f"{lead} misleads about how much, not where: {forecast}, but {layout}."
        if self.misleads_how_much:
            return f"{lead} misleads about how much: {forecast}."
        if self.is_settled:
            return f"{lead} hardly misleads: {forecast}, and {layout}."
        return f"{lead} hardly misleads about how much: {forecast}."


def forecast_words(error_pct: float) -> str:
    """`its forecast is 8.1 % too low`."""
    if abs(error_pct) < wording.ZERO_PCT:
        return "its forecast is right"
    if error_pct <= -100:
        return "it forecasts no energy at all"
    only = "only " * (abs(error_pct) < FAIR_FORECAST_PCT)
    way = "low" if error_pct < 0 else "high"
    return f"its forecast is {only}{wording.percent(abs(error_pct))} too {way}"


def layout_words(error_pct: float) -> str:
    """`its layout makes only 0.04 % less`."""
    if error_pct > -wording.ZERO_PCT:
        return "its layout is as good"
    only = "only " * (-error_pct < NEGLIGIBLE_PCT)
    return f"its layout makes {only}{wording.percent(-error_pct)} less"
