import gc
import weakref

from django.db import connection
from django.test.utils import CaptureQueriesContext

from analysis.caching import MEGABYTE
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging import warm_solvers
from tests.support.community import CAR, kb_from


def test_vocabularies_that_fall_out_of_the_cache_are_freed_and_not_read_again(owner, client, monkeypatch):
    monkeypatch.setattr(Vocabulary, "size", 10 * MEGABYTE)
    monkeypatch.setattr(warm_solvers, "MOST_BYTES", 0)
    kbs, seen = [kb_from(CAR, owner, f"car{number}") for number in range(12)], []
    with CaptureQueriesContext(connection) as queries:
        for kb in kbs * 2:
            for page in ("", "rules/1/", "try/"):
                assert client.get(f"/kb/{kb.slug}/{page}").status_code == 200
            seen.append((kb.slug, weakref.ref(vocabulary_of(kb))))
        reads = [query["sql"] for query in queries if "knowledge_vocabularyversion" in query["sql"]]
    gc.collect()
    assert reads == []
    # Three fit in the cache, and the two solvers that are always kept may each hold another.
    alive = [(i, s) for i, (s, r) in enumerate(seen) if r()]
    print(
        "ALIVE",
        alive,
        [
            [i for i, (s, r) in enumerate(seen) if r() is k.advisor.merged.vocabulary]
            if hasattr(k.advisor, "merged")
            else list(vars(k.advisor))
            for k in warm_solvers._idle
        ],
    )
    import sys

    gc.unfreeze()
    target = seen[alive[0][0]][1]()
    mods = {id(m) for m in sys.modules.values()}
    from collections import deque

    par = dict.fromkeys(mods)
    objs = {id(m): m for m in sys.modules.values()}
    q = deque(objs.values())
    while q:
        o = q.popleft()
        if o is target:
            break
        for c in gc.get_referents(o):
            if id(c) not in par:
                par[id(c)] = id(o)
                objs[id(c)] = c
                q.append(c)
    k = id(target)
    while k in par and k:
        print(type(objs[k]), repr(objs[k])[:130])
        k = par[k]
