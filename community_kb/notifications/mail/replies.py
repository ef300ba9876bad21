"""What a mail server means when it refuses a recipient."""

import re

# Such as 5.1.1, as in RFC 3463, and not a part of an IP address.
_ENHANCED_CODE = re.compile(r"(?<![\d.])[45]\.\d{1,3}\.\d{1,3}(?!\.?\d)")
_BAD_MAILBOX_ENHANCED_CODES = {"5.1.1", "5.1.2", "5.1.3"}
_BAD_MAILBOX_CODES = {550, 551, 553}
_ABOUT_THE_SITE = re.compile(
    r"relay|sender|auth|log ?in|helo|ehlo|tls|rcpthosts|spam|block|blacklist|policy", re.IGNORECASE
)
_ADDRESS = re.compile(r"\S+@\S+")


def is_bad_mailbox(code: int, text: str) -> bool:
    """Whether the reply to RCPT blames the recipient, so that trying again is of no use.

    Servers also wait until then to refuse the sender, to refuse relaying, or to ask for a login.
    The operator can mend those.
    """
    words = _ADDRESS.sub("", text)
    enhanced_code = _ENHANCED_CODE.search(words)
    if enhanced_code:
        return code >= 500 and enhanced_code[0] in _BAD_MAILBOX_ENHANCED_CODES
    # With no enhanced code, only the words tell "550 relay not permitted" from "550 no such user".
    return code in _BAD_MAILBOX_CODES and not _ABOUT_THE_SITE.search(words)
