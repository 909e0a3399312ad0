"""Each module turns one subject of a study into sections of the document."""
