"""The result of simulate."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ._figures import bounds_of, estimate_of, grouped_frame
from ._results import Run

if TYPE_CHECKING:
    from pandas import DataFrame


class Simulation(Run):
    """A sample of play. An interval is at 95%, and is infinite where the sample supports none."""

    trajectories: DataFrame | None = None
    """Every step, if it was asked for."""

    @property
    def mean(self) -> float:
        """The mean cost or reward of a step; NaN for runs that end. Unless the risk is 0, this is not the value."""
        return estimate_of(self.json.get("mean", {}))

    @property
    def mean_interval(self) -> tuple[float, float]:
        return bounds_of(self.json.get("mean", {}))

    @property
    def total(self) -> float:
        """The mean total of a run."""
        return estimate_of(self.json["total"])

    @property
    def total_interval(self) -> tuple[float, float]:
        return bounds_of(self.json["total"])

    @property
    def length(self) -> float:
        """The mean number of steps in a run, or for a model with rates, its mean duration."""
        if "length" in self.json:
            return estimate_of(self.json["length"]["mean"])
        return float(self.json["duration" if "duration" in self.json else "steps"])

    @property
    def quantiles(self) -> dict[float, float]:
        """Of a run's total, under their levels from 0 to 1."""
        return {float(level): float(total) for level, total in self.json["quantiles"].items()}

    @cached_property
    def occupancy(self) -> DataFrame:
        """Each state reached, with its `share` of the steps."""
        entries = self.json["occupancy"]
        return grouped_frame(
            [dict(state=self._named(entry["state"]), own={"share": entry["share"]}) for entry in entries]
        )

    def __repr__(self) -> str:
        return f"<Simulation of {self.json['game']}: {self.json['runs']} runs, mean total {self.total:.7g}>"
