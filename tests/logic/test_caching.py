from analysis.caching import MEGABYTE, name_cache, sized_cache


def counting(decorator):
    calls = []
    return decorator(lambda key: calls.append(key) or key), calls


def test_many_small_results_are_kept_and_few_large_ones():
    cached, calls = counting(sized_cache(1, lambda result, size: size))
    small, large = list(range(500)), [MEGABYTE // 3 + n for n in range(3)]
    assert [cached(size) for size in small * 2 + large * 2] == small * 2 + large * 2
    assert calls == small + large * 2


def test_the_last_two_results_are_kept_however_large():
    cached, calls = counting(sized_cache(1, lambda result, size: size))
    for size in [5 * MEGABYTE, 6 * MEGABYTE] * 2:
        cached(size)
    assert len(calls) == 2


def test_a_long_name_is_not_kept():
    cached, calls = counting(name_cache)
    for name in ["short", "long" * 100] * 2:
        assert cached(name) == name
    assert calls == ["short", "long" * 100, "long" * 100]
