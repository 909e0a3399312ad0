"""From a file to a study in the database. The page, the command and the API all come through here."""
