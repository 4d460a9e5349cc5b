"""The parts of the program's JSON, as floats and DataFrames."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

Entry = Mapping[str, Any]


def estimate_of(value: Entry) -> float:
    if "infinite" in value:
        return math.inf * int(value["infinite"])
    return math.nan if value.get("estimate") is None else float(value["estimate"])


def bounds_of(value: Entry) -> tuple[float, float]:
    """JSON has null for an infinite bound."""
    if "infinite" in value:
        return estimate_of(value), estimate_of(value)
    lower, upper = value.get("lower"), value.get("upper")
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def verdict_of(answer: Entry) -> bool | None:
    return {"true": True, "false": False}.get(answer.get("verdict", ""))


def frame_of(rows: list[dict[str, Any]]) -> DataFrame:
    import pandas

    return pandas.DataFrame(rows)


def grouped_frame(rows: Sequence[Mapping[str, Entry]], reserved: Iterable[str] = ()) -> DataFrame:
    """Each row joins groups of columns. The last keeps its names, and a clash in another is headed GROUP.NAME."""
    # A row may lack some of a group's columns, so all rows decide the headings.
    kinds = list(rows[0]) if rows else []
    columns = [(kind, name) for kind in kinds for name in dict.fromkeys(key for row in rows for key in row[kind])]
    names = [*reserved, *(name.lower() for _, name in columns)]
    headings = {
        (kind, name): name if kind == kinds[-1] or names.count(name.lower()) == 1 else f"{kind}.{name}"
        for kind, name in columns
    }
    joined = [{headings[kind, name]: value for kind in kinds for name, value in row[kind].items()} for row in rows]
    return frame_of(joined)[list(headings.values())]


def is_range(answer: Entry) -> bool:
    """Whether a property gives a range whose ends are not known to agree."""
    if "least" not in answer:
        return False
    return answer["status"] != "solved" or bounds_of(answer["least"])[1] < bounds_of(answer["greatest"])[0]


def answers_frame(document: Entry) -> DataFrame:
    """A row for each PRISM property. A range whose ends differ has bounds, and no one value."""
    rows = []
    for answer in document["properties"] if "properties" in document else [document["property"]]:
        value = answer.get("value")
        lower, upper = bounds_of(value) if value else (math.nan, math.nan)
        estimate = estimate_of(value) if value and not is_range(answer) else math.nan
        about = dict(name=answer.get("name"), property=answer["text"], status=answer["status"])
        figures = dict(verdict=verdict_of(answer), value=estimate, lower=lower, upper=upper)
        rows.append({**about, **figures, "reason": answer.get("reason")})
    return frame_of(rows)
