"""Makes the tables of an empty database in one step, where all the migrations would take ten seconds."""

from django.db import connection
from django.db.migrations import RunPython, RunSQL
from django.db.migrations.executor import MigrationExecutor

# The migrations whose own SQL shapes the database in a way that no model describes.
_BEYOND_THE_MODELS = [("hazop", "0010_fewer_indexes"), ("impact", "0002_full_text")]


def create_tables(executor: MigrationExecutor) -> None:
    """As the migrations would leave them, in one transaction."""
    loader = executor.loader
    state = loader.project_state()
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in state.apps.get_models():
            editor.create_model(model)
        while editor.deferred_sql:
            editor.execute(editor.deferred_sql.pop(0), None)
        for app, name in _BEYOND_THE_MODELS:
            for operation in loader.get_migration(app, name).operations:
                if isinstance(operation, RunSQL | RunPython):
                    operation.database_forwards(app, editor, state, state)
        for migration, _backwards in executor.migration_plan(loader.graph.leaf_nodes(), clean_start=True):
            executor.record_migration(migration)
