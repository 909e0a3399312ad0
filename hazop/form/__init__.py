"""A study's form: its columns, their names and order, and its numbering. See docs/forms.md."""

from hazop.form.columns import HOLDERS, TYPES, Column, standard_columns
from hazop.form.form import Form

__all__ = ["HOLDERS", "TYPES", "Column", "Form", "standard_columns"]
