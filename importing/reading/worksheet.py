"""A table whose columns have been understood."""

from typing import NamedTuple

from importing.reading.column import Column
from importing.reading.tables import SourceTable


class Worksheet(NamedTuple):
    table: SourceTable
    columns: list[Column]

    def pick_list(self, column: Column) -> list[str]:
        """What the file offers to choose from in a column's cells."""
        end = self.table.header.end
        for ((top, left), (bottom, right)), choices in self.table.sheet.pick_lists:
            if (
                left <= column.index <= right
                and bottom >= end
                and top <= max(self.table.row_numbers[-1:], default=end + 5)
            ):
                return choices
        return []
