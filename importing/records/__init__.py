"""From a study as it was read to the records that are stored."""
