"""Device types and service records, from a spreadsheet into a study that exists."""
