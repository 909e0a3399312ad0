"""Writing a whole new study quickly, all or nothing, without holding up anyone else's edits."""
