"""Sites: their studies at a glance, templates, libraries and reminders."""
