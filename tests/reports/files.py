"""Files to upload."""

import io

import docx
import typst


def saved(word):
    output = io.BytesIO()
    word.save(output)
    return output.getvalue()


def word_file(*paragraphs):
    word = docx.Document()
    for text in paragraphs:
        word.add_paragraph(text)
    return saved(word)


def pdf_of(*pages):
    return typst.compile("\n#pagebreak()\n".join(pages).encode(), ignore_system_fonts=True)
