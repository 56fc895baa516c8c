"""Rows, records, arrays and data frames, as plain rows."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from ._options import is_missing
from ._terms import Term, python_values
from .errors import InvalidValue

Row = tuple[Any, ...]
Column = int | str


def _plain(values: Any) -> list[Any]:
    """The items of a sequence or an array. Anything else that can be iterated would be misread."""
    if isinstance(values, str | bytes | Mapping) or hasattr(values, "columns"):
        raise TypeError(f"expected a sequence or an array, not a {type(values).__name__}")
    return list(python_values(values) if hasattr(values, "tolist") else values)


def as_rows(data: Any) -> tuple[list[Any] | None, list[Row]]:
    """The names of the columns if there are any, and the rows, which are all as long."""
    if hasattr(data, "to_pydict"):
        data = data.to_pydict()
    if hasattr(data, "columns") or isinstance(data, Mapping):
        names = list(data if isinstance(data, Mapping) else data.columns)
        if len(set(names)) < len(names):
            raise InvalidValue(f"two columns have one name: {names}")
        return names, list(zip(*(_plain(data[name]) for name in names), strict=True))
    if isinstance(data, str | bytes):
        raise TypeError("expected rows or a data frame; add_table reads a file")
    records = _plain(data)
    if records and isinstance(records[0], Mapping):
        names = list(dict.fromkeys(name for record in records for name in record))
        return names, [tuple(map(record.get, names)) for record in records]
    rows = [row if type(row) is tuple else _cells(row) for row in records]
    if len(set(map(len, rows))) > 1:
        at = next(at for at, row in enumerate(rows) if len(row) != len(rows[0]))
        raise InvalidValue(f"row {at} has {len(rows[at])} cells, and row 0 has {len(rows[0])}")
    return None, rows


def _cells(row: object) -> Row:
    if isinstance(row, Set):
        raise TypeError(f"the cells of {row!r} have no order")
    return (row,) if isinstance(row, str) or not isinstance(row, Iterable) else tuple(_plain(row))


def _position(column: Column, names: list[Any] | None, width: int) -> int:
    if isinstance(column, bool):
        raise TypeError(f"{column} is no column")
    if names is not None and column in names:
        return names.index(column)
    if isinstance(column, numbers.Integral) and -width <= int(column) < width:
        return int(column) % width
    raise InvalidValue(f"there is no column {column!r} among {names or list(range(width))}")


def facts(
    data: Any,
    probability: Column | float | Iterable[float] | None,
    columns: Sequence[Column] | None,
) -> tuple[list[Row], list[float] | None, int | None]:
    """The arguments of each fact, the probability of each, and their arity if it is known."""
    names, rows = as_rows(data)
    if not rows and names is None:
        return [], None, None if columns is None else len(columns)
    width = len(rows[0] if names is None else names)
    kept = list(range(width))
    chances: list[Any] | None = None
    if isinstance(probability, str | int | numbers.Integral):
        labelled = kept.pop(_position(probability, names, width))
        chances = [row[labelled] for row in rows]
    elif probability is not None:
        labels = [getattr(one, "index", None) for one in (data, probability)]
        if all(hasattr(one, "equals") for one in labels) and not labels[0].equals(labels[1]):  # type: ignore[union-attr]
            raise InvalidValue("the rows and their probabilities have different indexes")
        chances = (
            _plain(probability) if isinstance(probability, Iterable) else [probability] * len(rows)
        )
    if columns is not None:
        kept = [_position(column, names, width) for column in columns]
    if kept != list(range(width)):
        by_column = [[row[at] for row in rows] for at in kept]
        rows = list(zip(*by_column, strict=True)) if kept else [()] * len(rows)
    return rows, None if chances is None else _probabilities(chances, len(rows)), len(kept)


def _probabilities(chances: list[Any], count: int) -> list[float]:
    if len(chances) != count:
        raise InvalidValue(f"there are {count} rows and {len(chances)} probabilities")
    for at, chance in enumerate(chances):
        is_number = type(chance) is float or isinstance(chance, numbers.Real)
        if not (is_number and 0 <= chance <= 1):
            raise InvalidValue(f"row {at} has {chance!r}, which is not a probability")
    return list(map(float, chances))


def as_terms(name: str, rows: list[Row], probabilities: list[float] | None) -> Iterable[Term]:
    """The slow way, for rows whose cells are more than strings and numbers."""
    for at, row in enumerate(rows):
        is_whole = not any(not hasattr(cell, "__len__") and is_missing(cell) for cell in row)
        label = None if probabilities is None else probabilities[at]
        if not (is_whole and (fact := Term(name, *row, p=label)).is_ground()):
            raise InvalidValue(f"row {at} has a missing value or a variable: {row}")
        yield fact
