"""Backups of the whole installation, which load into either database and into any later release.

A backup is a zip file. `manifest.json` names the format, the migrations that had been applied, and each
table with its columns. `tables/NAME.jsonl` has one JSON array for each row.
"""
