"""Reads the footnotes of an order guide, one sentence at a time, with the footnote's row as the subject.

A footnote is terse, names things by code with a loose label, and often names what the file lacks. So it is
read in four steps:

1. `mentions` finds the things that it names, with `guide` as the index and `labels` for the words beside a
   code. What is left is a skeleton, such as "not available with T or T on M".
2. `skeletons` rewrites a guide's idioms, and has the ordinary grammar read the skeleton. A guide has few
   different skeletons, and their readings are kept. So a footnote costs the same in a guide of any size.
3. `weakening` takes out what is unknown, in such a way that the rule forbids no more than the words do.
4. `scope` confines the rule to the models whose mark has the footnote's number.

`reading` is the way in, and says whether a sentence is a rule, a remark or unread. `cutting` cuts a footnote
into its sentences, and `offering` has the rules that an unread one may mean.
"""
