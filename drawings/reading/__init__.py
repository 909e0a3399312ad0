"""From a drawing to its tags, with no Django. Only the child process of a job imports the readers."""
