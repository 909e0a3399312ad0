"""The one writer of Excel and CSV files. It takes tables of plain data, and text always stays text."""
