"""What differs between languages, besides the messages in their catalogues."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Language:
    code: str
    name: str
    decimal_mark: str
    # Between the cells of a CSV file, as a spreadsheet in this language expects.
    separator: str
    # For strftime, and for a spreadsheet.
    date_format: str
    sheet_date_format: str
    # For Word's spelling checker.
    spelling: str
    # Whether 03/04 can only be 3 April. English does not say.
    day_first: bool = False


LANGUAGES = (
    Language("en", "English", ".", ",", "%Y-%m-%d", "yyyy-mm-dd", "en-GB"),
    Language("pt-br", "Português", ",", ";", "%d/%m/%Y", "dd/mm/yyyy", "pt-BR", day_first=True),
)


def language_of(code: str | None) -> Language:
    """Any region of a language will do, and English stands in for one that is not here.

    >>> language_of("pt-PT").name, language_of("de").name
    ('Português', 'English')
    """
    wanted = (code or "").lower().partition("-")[0]
    return next((each for each in LANGUAGES if each.code.partition("-")[0] == wanted), LANGUAGES[0])
