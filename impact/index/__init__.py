"""Words and tags of every study. It follows the change log, and is caught up before each question."""
