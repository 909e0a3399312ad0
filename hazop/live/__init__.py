"""Getting changes and presence from the writer to every open screen."""
