"""Checklists and previous incidents, for a study of any method."""
