"""Reading users' files as people really save them. What is broken or ambiguous is refused with its place."""

from radiolab.tables._arrays import read_arrays, read_matrix, read_touchstone, touchstone_text
from radiolab.tables._source import SIZE_LIMIT, file_stamp, read_text, refusal
from radiolab.tables._table import Column, Table, read_table, table_text

__all__ = [
    "SIZE_LIMIT",
    "Column",
    "Table",
    "file_stamp",
    "read_arrays",
    "read_matrix",
    "read_table",
    "read_text",
    "read_touchstone",
    "refusal",
    "table_text",
    "touchstone_text",
]
