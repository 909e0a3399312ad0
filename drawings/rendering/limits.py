"""What an upload may be, and how finely it is drawn."""

MOST_MEGABYTES = 50
MOST_PAGES = 200
# An A0 sheet scanned at 300 dpi has 140 million.
MOST_MEGAPIXELS = 150
LONGEST_SIDE = 30_000

MOST_SECONDS = 60
MOST_MEMORY = 2 * 1024**3

# A1 at 250 dpi, where the smallest lettering of a drawing (1.8 mm) is 17 pixels high.
SHOWN_PIXELS = 48_500_000
SHOWN_SIDE = 16_000
FINEST_DPI = 600
TILE = 1024
# A3 at 240 dpi.
PRINTED_SIDE = 4000

# One child reads pages for this much processor time, and the next goes on from there.
READING_SECONDS = 8
# A picture inside a PDF. A0 at 600 dpi has 560 million pixels.
MOST_EMBEDDED_MEGAPIXELS = 600
OCR_DPI = 150
# A0 at that resolution. A larger picture is scaled down to it.
OCR_SIDE = 7100
OCR_SECONDS = 3600
