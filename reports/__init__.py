"""Reports: a study becomes a document of plain data, and a document becomes a file.

    document = building.build_document(study.id, "pt-br")   # JSON; may be stored and rendered years later
    file = rendering.render(document, "pdf", Options(paper="a3"))

`exporting` does both in a child process, for pages, the API and the command.
"""
