"""A made-up P&ID on an A1 sheet, and other files to upload."""

import io

from PIL import Image

MM = 72 / 25.4
A1 = (841, 594)


def pdf(*pages, size=A1, trailer="", page_options=""):
    """Each page is PDF drawing operators, in millimetres from the bottom left."""
    kids = " ".join(f"{4 + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
    ]
    for page in pages:
        stream = f"{MM:.5f} 0 0 {MM:.5f} 0 0 cm\n{page}"
        objects += [
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {size[0] * MM:.2f} {size[1] * MM:.2f}]"
            f" {page_options} /Resources << /Font << /F 3 0 R >> >> /Contents {len(objects) + 2} 0 R >>",
            f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream",
        ]
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, each in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{each}\nendobj\n"
    count = len(objects) + 1
    end = f"trailer\n<< /Size {count} /Root 1 0 R {trailer} >>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {count}\n{table}{end}".encode()


def text(x, y, words, height=2.5):
    return f"BT /F {height / 0.72:.2f} Tf {x} {y} Td ({words}) Tj ET"


def _line(*points, width=0.5):
    return f"{width} w " + " ".join(f"{x} {y} {'l' if i else 'm'}" for i, (x, y) in enumerate(points)) + " S"


def _valve(x, y, tag):
    bow = _line((x - 4, y - 2.5), (x + 4, y + 2.5), (x + 4, y - 2.5), (x - 4, y + 2.5), (x - 4, y - 2.5))
    return f"{bow} {text(x - 5, y - 7, tag, 1.8)}"


def instrument(x, y, letters, number):
    ring = f"0.3 w {x - 7} {y} m {x - 7} {y + 9.3} {x + 7} {y + 9.3} {x + 7} {y} c"
    ring += f" {x + 7} {y - 9.3} {x - 7} {y - 9.3} {x - 7} {y} c S"
    stem = _line((x, y - 7), (x, y - 20), width=0.25)
    return f"{ring} {stem} {text(x - 3.5, y + 1, letters, 2)} {text(x - 3, y - 3.5, number, 2)}"


def piping_diagram(number="PID-1001"):
    parts = ["0.7 w 10 10 821 574 re S 651 10 180 40 re S", text(657, 34, "SEPARATION TRAINS", 6)]
    parts.append(text(657, 18, f"{number}   REV B   TEST DRAWING", 4))
    for train, y in enumerate((460, 300, 140), 1):
        parts += [
            _line((30, y), (300, y)),
            text(40, y + 2, f"8-PG-{train}001-CS1 FROM WELLHEAD"),
            f"0.7 w 300 {y - 30} 160 60 re S",
            text(360, y - 2, f"V-{train}01", 5),
            _line((420, y + 30), (420, y + 65), (800, y + 65)),
            text(700, y + 67, f"6-PG-{train}002-CS1 TO COMPRESSOR"),
            _line((420, y - 30), (420, y - 55), (800, y - 55)),
            text(700, y - 53, f"4-PL-{train}003-CS1 TO STORAGE"),
            *(_valve(x, y, f"XV-{train}0{i}") for i, x in enumerate((140, 220), 1)),
            _valve(560, y + 65, f"PV-{train}03"),
            _valve(560, y - 55, f"LV-{train}04"),
            instrument(180, y + 20, "FT", f"{train}01"),
            instrument(330, y + 50, "PSV", f"{train}01"),
            instrument(380, y + 50, "PT", f"{train}03"),
            instrument(560, y - 35, "LIC", f"{train}04"),
        ]
    return "\n".join(parts)


def encoded(image=None, file_format="PNG", **options):
    content = io.BytesIO()
    (image or Image.new("RGB", (400, 300), "white")).save(content, file_format, **options)
    return content.getvalue()


def upload(client, study, content=None, name="PID-1001.png", **fields):
    answer = client.upload("drawings/", name, content or encoded(), study=study["id"], **fields)
    assert answer.status == 201, answer.content
    return answer.body


def lettered(*tags):
    """A small sheet with these in a line across its middle, a tenth of its width apart."""
    return pdf("\n".join(text(20 * index, 10, tag, 2) for index, tag in enumerate(tags, 1)), size=(200, 20))
