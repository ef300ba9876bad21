"""The orders that an earlier version stored with a merge must still be read."""

import json
import zlib

from community_kb.merging.judged_orders import _unpacked


def test_a_book_with_the_stored_keys_is_read():
    stored = {"batches": [], "keys": [], "unknown_keys": [4, 7], "unknown": 5}
    book = _unpacked(zlib.compress(json.dumps(stored).encode()))
    assert vars(book) == stored
