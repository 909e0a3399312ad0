from tests.access.furnishing import FILES
from tests.reports.files import pdf_of, word_file

FILES["template"] = ("template.docx", word_file("{{title}}", "{{report}}"))
FILES["pdf"] = ("annex.pdf", pdf_of("Annex"))


def furnish(study):
    study.upload(f"studies/{study.id}/logo/")
    study.upload(f"studies/{study.id}/report-template/", "template")
    study.upload(f"studies/{study.id}/report-pictures/")
    study.upload(f"studies/{study.id}/report-attachments/", "pdf", title=study.word)
    study.add("report-sections", title=study.word, text=study.word)
    study.add("report-references", title=study.word)
    study.add("report-abbreviations", term="ESD", meaning=study.word)
