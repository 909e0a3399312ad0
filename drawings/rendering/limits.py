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
