"""Rows, records, arrays and data frames, as plain rows."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._options import is_missing
from .errors import InvalidValue
from .logic import Term

Row = tuple[Any, ...]
Column = int | str


def _plain(values: Any) -> list[Any]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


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
    rows = [
        row if type(row) is tuple else (row,) if _is_one_cell(row) else tuple(row)
        for row in records
    ]
    if len(set(map(len, rows))) > 1:
        at = next(at for at, row in enumerate(rows) if len(row) != len(rows[0]))
        raise InvalidValue(f"row {at} has {len(rows[at])} cells, and row 0 has {len(rows[0])}")
    return None, rows


def _is_one_cell(row: object) -> bool:
    return isinstance(row, str) or not isinstance(row, Iterable)


def _position(column: Column, names: list[Any] | None, width: int) -> int:
    if names is not None and column in names:
        return names.index(column)
    if isinstance(column, int) and not isinstance(column, bool) and -width <= column < width:
        return column % width
    raise InvalidValue(f"there is no column {column!r} among {names or list(range(width))}")


def facts(
    data: Any,
    probability: Column | float | Iterable[float] | None,
    columns: Sequence[Column] | None,
) -> tuple[list[Row], list[float] | None]:
    """The arguments of each fact, and the probability of each if they have one."""
    names, rows = as_rows(data)
    if not rows:
        return [], None
    width = len(rows[0])
    kept = list(range(width))
    chances: list[Any] | None = None
    if isinstance(probability, str | int):
        labelled = kept.pop(_position(probability, names, width))
        chances = [row[labelled] for row in rows]
    elif probability is not None:
        chances = (
            _plain(probability) if isinstance(probability, Iterable) else [probability] * len(rows)
        )
    if columns is not None:
        kept = [_position(column, names, width) for column in columns]
    if kept != list(range(width)):
        by_column = [[row[at] for row in rows] for at in kept]
        rows = list(zip(*by_column, strict=True)) if kept else [()] * len(rows)
    return rows, None if chances is None else _probabilities(chances, len(rows))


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
        if any(not hasattr(cell, "__len__") and is_missing(cell) for cell in row):
            raise InvalidValue(f"row {at} has a missing value: {row}")
        yield Term(name, *row, p=None if probabilities is None else probabilities[at])
