"""The study check. It reads a study when someone asks, and takes no part in saving."""
