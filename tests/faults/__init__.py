"""Meetings that go on through faults, with acknowledged edits counted against stored ones: scripts/faults."""
