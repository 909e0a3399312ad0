"""Django's SQLite backend, made to share its one write lock between studies."""
