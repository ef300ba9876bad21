"""Votes: casting and counting them, asking for those that matter most, and objections.

Rules that mean the same are *wordings* of one *idea*, which is known by the number of its oldest wording.
The models `Vote` and `Objection` are in `proposals.models`, beside their migrations.

- `votes`: voting on a wording, or giving an opinion of an idea.
- `ballot`: one person's votes on all the wordings of an idea, while they are being changed.
- `own_votes`: reading how a visitor has voted.
- `objections`: disagreeing with a reason or a counter-example.
- `tally`: keeping each rule's idea, support and score in step with the votes.
- `regrouping`: counting anew when a change of the variables splits or joins ideas.
- `queue`: which ideas a person is asked about, and in what order.
- `card`: what a voter is shown of a rule.
"""
