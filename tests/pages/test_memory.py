import gc
import logging
import weakref

from django.db import connection
from django.test.utils import CaptureQueriesContext

from analysis.caching import MEGABYTE
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging import warm_solvers
from tests.support.community import CAR, kb_from


def test_vocabularies_that_fall_out_of_the_cache_are_freed_and_not_read_again(
    owner, client, monkeypatch, caplog
):
    # pytest keeps each log record. The one about the missing Redis holds an error, and through it a page.
    caplog.set_level(logging.CRITICAL)
    monkeypatch.setattr(Vocabulary, "size", 10 * MEGABYTE)
    monkeypatch.setattr(warm_solvers, "MOST_BYTES", 0)
    kbs = [kb_from(CAR, owner, f"car{number}") for number in range(12)]
    alive = weakref.WeakKeyDictionary()
    with CaptureQueriesContext(connection) as queries:
        for kb in kbs * 2:
            for page in ("", "rules/1/", "try/"):
                assert client.get(f"/kb/{kb.slug}/{page}").status_code == 200
            alive[vocabulary_of(kb)] = kb.slug
        reads = [query["sql"] for query in queries if "knowledge_vocabularyversion" in query["sql"]]
    gc.collect()
    assert reads == []
    # Three fit in the cache. The two solvers that are always kept hold the last two of those.
    assert list(alive.values()) == ["car9", "car10", "car11"]
