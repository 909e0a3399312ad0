import logging
import re

_SECRETS = re.compile(
    "|".join(
        [
            # Links that let their holder in.
            r"(?P<link>/(?:join|accounts/first|accounts/reset)/)[^\s'\"]+",
            r"(?P<token>\bgw_)[\w-]{20,}",
            r"(?P<url>://[^\s/:@]*:)[^\s@]+(?=@)",
            r"(?P<named>\b(?:password|secret|client_secret|code|state|sessionid|access_token)=)[^\s&'\",)]+",
        ]
    )
)


class Discreet(logging.Formatter):
    """Leaves secrets out of a message and its traceback."""

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub(lambda found: f"{found[str(found.lastgroup)]}[hidden]", super().format(record))
