"""The choice of the class that words an entry, which is the one thing that differs between kinds of label."""

from ...families.array import Array, ColumnArray, NumeratorTriangle
from ...families.cell import Cell
from ...families.defined_table import DefinedTable
from ...families.half import Half
from ..subject import Subject
from .array_text import ArrayText, ColumnsText, NumeratorText
from .cell_text import CellText, HalfText
from .table_text import TableText

_TEXTS: dict[type, type[CellText | ArrayText]] = {
    Cell: CellText,
    DefinedTable: TableText,
    Half: HalfText,
    Array: ArrayText,
    ColumnArray: ColumnsText,
    NumeratorTriangle: NumeratorText,
}


def text_of(subject: Subject) -> CellText | ArrayText:
    return _TEXTS[type(subject.label.table or subject.label)](subject)
