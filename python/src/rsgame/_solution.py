"""The results of solve and evaluate."""

from __future__ import annotations

import math
import warnings
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ModelWarning, UsageError
from ._figures import Entry, bounds_of, estimate_of, grouped_frame, is_range, verdict_of
from ._results import Run

if TYPE_CHECKING:
    from pandas import DataFrame

# A variable is kept apart from these as in the command's policy table, so that the command can read a frame back.
_POLICY_COLUMNS = ("step", "player", "bias", "value", "lower", "upper")


class Solution(Run):
    """A game's value and policies. Arrays by state are in the order of `states`."""

    @property
    def value(self) -> float:
        """The value from the start, or from every state. NaN, with a warning, if neither makes it one number."""
        if self._differs_by_state:
            warnings.warn("The value differs by state: read `values`, or solve with a `start`.", ModelWarning, 2)
            return math.nan
        return estimate_of(self._headline)

    @property
    def bounds(self) -> tuple[float, float]:
        """Proved bounds on the value from the start, or if there is none, from every state."""
        return bounds_of(self._headline)

    @property
    def verdict(self) -> bool | None:
        """Whether a PRISM property's threshold holds. None if there is none, or if the bounds do not decide it."""
        return verdict_of(self.json.get("property", {}))

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """The value from each state."""
        return np.array([estimate_of(value) for value in self._state_values])

    @cached_property
    def state_bounds(self) -> NDArray[np.float64]:
        """Proved bounds on the value from each state, as [state, (lower, upper)]."""
        return np.array([bounds_of(value) for value in self._state_values])

    @cached_property
    def bias(self) -> NDArray[np.float64] | None:
        """For the long-run average, each state's relative worth."""
        known = self._entries and all("bias" in entry for entry in self._entries)
        return np.array([entry["bias"] for entry in self._entries], float) if known else None

    @cached_property
    def states(self) -> DataFrame:
        """A row for each state: its variables, `value`, `lower` and `upper`."""
        figures = zip(self._entries, self.values, self.state_bounds)
        return grouped_frame(
            [
                dict(state=self._named(entry["state"]), own={"value": value, "lower": lower, "upper": upper})
                for entry, value, (lower, upper) in figures
            ]
        )

    @cached_property
    def minimizer(self) -> DataFrame | None:
        """A row for each action that the minimizer plays in a state, with its `probability`. None without one."""
        return self._policy_frame("minimizer")

    @cached_property
    def maximizer(self) -> DataFrame | None:
        """As `minimizer`."""
        return self._policy_frame("maximizer")

    @cached_property
    def policy(self) -> NDArray[Any]:
        """The action in each state, where one player moves and does not mix. None where nobody moves."""
        actions = []
        for entry in self._entries:
            played = [choice["action"] for choice in entry["minimizer"] + entry["maximizer"] if choice["action"]]
            if len(played) > 1:
                raise UsageError("Two players move, or one mixes, in some state: read `minimizer` and `maximizer`.")
            parts = tuple(self._named(played[0]).values()) if played else (None,)
            actions.append(parts[0] if len(parts) == 1 else parts)
        return np.array(actions) if all(map(np.isscalar, actions)) else np.fromiter(actions, object)

    def __repr__(self) -> str:
        lower, upper = self.bounds
        value = "by state" if self._differs_by_state else f"{self.value:.7g}"
        status = "" if self.solved else f", unfinished: {self.stop}"
        title = f"{type(self).__name__} of {self.json['game']}"
        return f"<{title}: {self.json['criterion']} value {value}, in [{lower}, {upper}]{status}>"

    @property
    def _headline(self) -> Entry:
        """A property's value may be a formula of the game's."""
        headline: Entry = self.json.get("property", {}).get("value") or self.json.get("start", self.json)["value"]
        if self._labels.has_added_end and "start" not in self.json:
            # The command's bounds span the added state too.
            lower, upper = float(self.state_bounds.min()), float(self.state_bounds.max())
            return {"estimate": lower / 2 + upper / 2, "lower": lower, "upper": upper}
        return headline

    @cached_property
    def _entries(self) -> list[Entry]:
        entries: list[Entry] = self.json.get("states", [])
        return entries[:-1] if self._labels.has_added_end else entries

    @cached_property
    def _state_values(self) -> list[Entry]:
        if not self._entries:
            return [self.json["value"]] * (int(self.json["stats"]["states"]) - self._labels.has_added_end)
        return [entry.get("value", self.json["value"]) for entry in self._entries]

    @property
    def _differs_by_state(self) -> bool:
        if is_range(self.json.get("property", {})):
            return True
        if "start" in self.json:
            return False
        lower, upper = self.state_bounds.T
        return bool(lower.max() > upper.min() + (0 if self.json.get("relative") else self.json["epsilon"]))

    def _policy_frame(self, player: str) -> DataFrame | None:
        steps = [({"step": step["step"]}, step["states"]) for step in self.json.get("steps", [])]
        rows = [
            dict(
                state=self._named(entry["state"]),
                action=self._named(choice["action"]),
                own={**step, "probability": float(choice["probability"])},
            )
            for step, entries in steps or [({}, self._entries)]
            for entry in entries
            for choice in entry[player]
            if choice["action"]
        ]
        return grouped_frame(rows, _POLICY_COLUMNS) if rows else None


class Evaluation(Solution):
    """What comes of given policies. A player who was left free has a best response."""

    @property
    def game_value(self) -> float:
        """The value with no policy fixed."""
        return estimate_of(self.json["evaluation"]["gameValue"])

    @property
    def worst_case(self) -> dict[str, float]:
        """For each player whose policy was given, its result against a best response."""
        return self._of_each_policy("worstCase")

    @property
    def loss(self) -> dict[str, float]:
        """For each player whose policy was given, how much worse its worst case is than the game's value."""
        return self._of_each_policy("loss")

    def _of_each_policy(self, figure: str) -> dict[str, float]:
        found = self.json["evaluation"]
        return {player: estimate_of(found[player][figure]) for player in ("minimizer", "maximizer") if player in found}
