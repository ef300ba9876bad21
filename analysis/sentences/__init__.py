"""Reads a rule from an English sentence, by a grammar over the vocabulary's own names.

This is a memoised recursive-descent parser that returns every reading (the "list of successes" technique).
Each part of the grammar is a plain function of a `Parser` and a word's position. It gives a `Parse` for every
way to read on from there: what was read, where that ends, and a cost. Of the parses that cover the whole
sentence, only the cheapest count. If those differ in meaning, all are offered to the person, and none is
picked.

For example, from the start of "Motor is Speed or Active" there are three parses. `Motor = Speed` ends after
three words, and so does not cover the sentence. `Motor = Speed or Motor = Active` does, at a cost of 0. The
list `Motor in {Speed, Active}` costs -1, and wins.

Throughout, `at` is the position of a word, and `say` is `analysis.language.phrases`. A *phrase* from there
is a set of wordings that mean the same, such as "requires" and "needs".

The grammar, from the whole sentence down to the word:

    texts        A requires B. Not available with C.
    grammar      if A then B, otherwise C; B unless A
    claims       A requires B on C; only B can have A; A and B cannot be combined
    verbs        the tables of the verbs in such claims, with what each one means
    objects      what can follow a verb
    combinations A with B
    conditions   not A; there is an A; A is not allowed; at most one of A, B and C
    counts       the "at most one of" in such a count
    groups       A, B and C
    statements   Motor is Speed or Active
    things       a Speed motor; all but Base
    sections     any Extra; at most two Extras
    codes        (WP1) cold weather package
    labels       the "cold weather package" beside that code
    tables       the combination of Motor and Gears is one of (Speed, 11), (Active, any)
    comparisons  the total weight must not exceed 20 kg
    amounts      the total weight plus 2 kg
    names        variables and their values, found through the `lexicon`
    numbers      1,500.25

`parsing` has the parser's state, `subject` the stand-in for a subject that is left out, and `costs` the
preferences between readings. `reading` is the way in. It asks `meanings` what a text means. If that is
nothing, it asks `offers` what it might mean, and `refusals` why it was not read.
`english` goes the other way, from a rule to a sentence. `footnotes` reads those of an order guide.

For the person who picks a rule, `describing` puts each into words, with an example from `ruled_out`.
`turning` gives an implication the other way round.

To add a kind of sentence:

1. Put its words into `analysis.language.phrases`. Another wording of a phrase that is there needs no more.
2. For a verb, add a row to a table in `verbs`. The row's meaning shows which way the rule points. A word like
   "if" or "unless" is a row in `grammar`.
3. For a new shape, write a function from `(parser, at)` to parses, and list it in `grammar.SENTENCE_FORMS`,
   `claims.CLAIM_FORMS` or `conditions.STATEMENT_FORMS`. It must read a word before it calls a part of the
   grammar that leads back to it, and call `parser.step()` in any loop that can grow with the readings.
4. Where English has two meanings, yield both. Add a cost only to settle what nobody would doubt.
5. Add sentences to `tests/data/sentences.tsv`, and a verb to `tests/logic/test_directions.py`.
"""

from analysis.sentences.meanings import Understood, only_meaning
from analysis.sentences.offers import Recognised, recognised
from analysis.sentences.reading import understand

__all__ = ["Recognised", "Understood", "only_meaning", "recognised", "understand"]
