"""What differs between languages, besides the messages in their catalogues."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grammar:
    """Enough to put one noun for another. Each tuple has a form for each of the `articles`."""

    articles: tuple[str, ...]
    # Words before a noun, and the endings of the word after it, that agree with it.
    leading: tuple[tuple[str, ...], ...]
    endings: tuple[tuple[str, ...], ...] = ()
    # Words that may stand between the noun and that word.
    linking: tuple[str, ...] = ()
    # Where a worksheet's word means something else.
    set_phrases: tuple[str, ...] = ()


def _forms(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(each.split("/")) for each in text.split())


_ENGLISH = Grammar(
    ("a", "an"),
    _forms("a/an"),
    set_phrases=(
        "(?:common|root)[ -]causes?",
        "standard deviations?",
        "(?:can|could|may|to) cause",
        "cause and effect",
    ),
)
_PORTUGUESE = Grammar(
    ("um", "uma"),
    _forms(
        "um/uma o/a os/as do/da dos/das no/na nos/nas ao/à aos/às pelo/pela pelos/pelas num/numa este/esta "
        "estes/estas deste/desta destes/destas neste/nesta nestes/nestas esse/essa desse/dessa nesse/nessa "
        "seu/sua seus/suas novo/nova novos/novas outro/outra outros/outras mesmo/mesma mesmos/mesmas "
        "nenhum/nenhuma algum/alguma alguns/algumas todo/toda todos/todas próximo/próxima primeiro/primeira "
        "último/última dois/duas quantos/quantas"
    ),
    _forms("ado/ada ados/adas ido/ida idos/idas ído/ída ídos/ídas erto/erta ertos/ertas eiro/eira azio/azia"),
    ("não", "já", "ainda", "foi", "foram", "está", "estão", "é", "são", "será", "serão"),
    ("causas? (?:comum|comuns|raiz)", "por causa", "desvios?[ -]padrão", "causa e efeito"),
)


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
    grammar: Grammar
    # Whether 03/04 can only be 3 April. English does not say.
    day_first: bool = False


LANGUAGES = (
    Language("en", "English", ".", ",", "%Y-%m-%d", "yyyy-mm-dd", "en-GB", _ENGLISH),
    Language("pt-br", "Português", ",", ";", "%d/%m/%Y", "dd/mm/yyyy", "pt-BR", _PORTUGUESE, day_first=True),
)


def language_of(code: str | None) -> Language:
    """Any region of a language will do, and English stands in for one that is not here.

    >>> language_of("pt-PT").name, language_of("de").name
    ('Português', 'English')
    """
    wanted = (code or "").lower().partition("-")[0]
    return next((each for each in LANGUAGES if each.code.partition("-")[0] == wanted), LANGUAGES[0])
