"""Fits a wind to another site than the one that it came with."""

from core.scenario.site import Site
from core.scenario.wind import Wind


def for_site(wind: Wind, site: Site) -> Wind:
    """The wind as it is, or its mean rose if it has a resource grid that misses this site."""
    if all(grid.reaches(site.boundary) for grid in wind.grids):
        return wind
    return everywhere_alike(wind).changed(name=f"{wind.name}, mean rose")


def everywhere_alike(wind: Wind) -> Wind:
    """With each resource grid's mean rose in its place."""
    blend = [part.changed(wind=everywhere_alike(part.wind)) for part in wind.blend]
    return wind.changed(grid=None, blend=blend)
