"""Results as tables, for notebooks and for pandas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

from ._terms import Term

if TYPE_CHECKING:
    import pandas

_MOST_ROWS_SHOWN = 200


def _cell(value: object) -> str:
    text = "" if value is None else f"{value:.8g}" if isinstance(value, float) else str(value)
    return f"<td>{escape(text)}</td>"


class Tabular:
    """A result that a notebook shows as a table."""

    __slots__ = ()

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        raise NotImplementedError

    def _caption(self) -> str:
        return ""

    def to_pandas(self) -> pandas.DataFrame:
        """The table, with terms as their text. This needs pandas."""
        import pandas

        header, rows = self._table()
        cells = [[str(cell) if isinstance(cell, Term) else cell for cell in row] for row in rows]
        return pandas.DataFrame(cells, columns=list(header))

    def _repr_html_(self) -> str:
        header, lazy_rows = self._table()
        rows = list(lazy_rows)
        shown = ["".join(map(_cell, row)) for row in rows[:_MOST_ROWS_SHOWN]]
        if len(rows) > len(shown):
            shown.append(f'<td colspan="{len(header)}">and {len(rows) - len(shown)} more</td>')
        caption = f"<caption>{escape(self._caption())}</caption>" if self._caption() else ""
        head = "".join(f"<th>{name}</th>" for name in header)
        body = "".join(f"<tr>{row}</tr>" for row in shown)
        return f"<table>{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
