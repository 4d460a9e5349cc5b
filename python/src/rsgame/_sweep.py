"""The result of sweep."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._figures import Entry, bounds_of, estimate_of, grouped_frame
from ._results import Result

if TYPE_CHECKING:
    from pandas import DataFrame


class Sweep(Result):
    """The results over a grid, in the grid's order."""

    @cached_property
    def table(self) -> DataFrame:
        """A row for each point: what is swept, `status`, `value`, `lower`, `upper` and `reason`.

        These are from the start, if there is one. Otherwise the bounds span all states, and where a solved point's
        values differ by state, its `value` is NaN.
        """
        return grouped_frame([dict(param=point["sweep"]["point"], own=self._figures(point)) for point in self.json])

    @property
    def values(self) -> NDArray[np.float64]:
        """The `value` of each point."""
        return np.array([self._figures(point)["value"] for point in self.json])

    @property
    def solved(self) -> bool:
        """Whether every point is solved."""
        return all(point["status"] == "solved" for point in self.json)

    def __repr__(self) -> str:
        solved = sum(point["status"] == "solved" for point in self.json)
        return f"<Sweep: {solved} of {len(self.json)} points solved>"

    @staticmethod
    def _figures(point: Entry) -> dict[str, Any]:
        value = point.get("start", point).get("value")
        estimate, (lower, upper) = (estimate_of(value), bounds_of(value)) if value else (math.nan, (math.nan, math.nan))
        is_whole = point["status"] == "solved" or point.get("stop") == "severalValues"
        if "start" not in point and is_whole and lower != upper:
            unit = abs(estimate) if point.get("relative") else 1
            estimate = estimate if upper - lower <= 2 * point["epsilon"] * unit else math.nan
        return dict(status=point["status"], value=estimate, lower=lower, upper=upper, reason=point.get("reason"))
