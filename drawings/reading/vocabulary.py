"""What else is written on a drawing, and looks like a tag."""

import re

from hazop.methods.tag_vocabulary import word_set

# What valves, pipes and data tables are marked with, beside a number.
MARKINGS = word_set(
    "NC NO LO FL CSO CSC ILO ILC SET SIZE HOLD EL ELEV ID OD RF CS KG GAS OIL AIR PSIG PSIA BARG LIST "
    "PID DWG DRG DOC SHT SK PFD UFD MOC SA TYP TOTAL MAX MIN"
)
# The valve fails or is locked open or closed, if the number is its size.
POSITIONS = frozenset(["FC", "FO", "LC", "AL"])
SIZES = word_set("1 2 3 4 6 8 10 12 15 20 25 32 40 50 65 80 100 125 150 200 250 300")
# Steels and bolts.
MATERIAL = re.compile(r"A-?(?:53|10[56]|182|193|216|234|312|333|35[01]|516) |(?:F3[01][46]L?|M\d\d)\b")
# A pipe is named by its size, fluid, number and class.
LINE_NUMBER = re.compile(r"[\"”″]\s?-|-[\d/.]+[\"”″]|\S+?-\w+-\w+-\w|\w\.\d{4,}-")
# Words before a tag that is on another sheet.
ELSEWHERE = re.compile(
    r"(?i)\b(?:to|from|see|note|para|ver|nota|vo[mn]|zu[mr]|nach|dwg|ref|cont\w*\.? on|vem d[aeo])\b"
    r"|^d[aeo]\b"
)
# A note that a device is no longer there.
REMOVED = re.compile(r"(?i)removed|deleted|demolished|(?:removid|eliminad|excluíd)[oa]s?|entfällt|entfernt")
TITLE_BLOCK = re.compile(
    r"scale|escala|ma(?:ß|ss)stab|(?:drawing|dwg)[ .-]*(?:no|number|title)|title|título|drawn|checked"
    r"|approved|desenh[oa]|aprov|project|projeto|client|current status|document type",
    re.IGNORECASE,
)
SET_PRESSURE = re.compile(r"(?i)[\d.,]+ ?(?:bar|psi|kpa|kgf)\S*")
