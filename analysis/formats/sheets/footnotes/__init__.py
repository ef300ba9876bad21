"""The footnotes of availability grids.

`splitting` finds them, in an option's cell or under the table. `collecting` gives each sentence the models
whose mark has its number. `reader` makes rules of the sentences, as `analysis.sentences.footnotes` reads them
or as a person has decided, and `telling` says what became of each.
"""
