"""What makes one reading of a sentence less likely than another. A negative cost makes it more likely.

A reading costs the sum of its parts. Only the cheapest readings count, and the person never sees the others.
So a cost must settle only what nobody would doubt.
"""

# Names.

#: Skipping "the" or "a". A name may itself begin like an article, and is then taken whole.
ARTICLE = 1
#: A name that is typed as a plural though it is a singular, or the other way round.
INFLECTED_NAME = 1
#: A name such as "not" or "the total", which consists only of words that the app uses when it writes a rule
#: in English. Such words are more likely to be grammar than a name.
NAME_LIKE_GRAMMAR = 1
#: "625" for the value "625 Wh".
NUMBER_FOR_VALUE = 1
#: A code without its brackets. If another thing has that code as its name, the name is meant.
BARE_CODE = 1
#: A number without its variable. It costs the same as a code, so the person is asked if it can be either.
LONE_NUMBER = BARE_CODE
#: A word that adds nothing, as in "Luxury models". It may also belong to a name, which is then taken whole.
GENERAL_NOUN = 3
#: Each slash in "A/B". A name may itself have a slash, and is then taken whole.
SLASH = 1
#: "a Speed motor" or "motor Speed", where the same words might be one name.
VALUE_BESIDE_VARIABLE = 1
#: "a rack" for any value of Rack other than "none".
VARIABLE_FOR_ANY_VALUE = 2
#: A section's name. Its words may also be part of a longer name, which is then taken whole.
SECTION = 2
#: Each value in "… is chosen". The app writes a yes/no variable in that way. So if a value has the same name
#: as a yes/no variable, "X is chosen" must be read as the variable.
VALUE_IS_CHOSEN = 1

# Lists. These costs are negative, so that a list runs on as far as it can. In "at most one of A, B and C",
# the C belongs to the count, and is not a second condition after "at most one of A, B".

#: Each value after the first in "Motor is Speed or Active".
FURTHER_VALUE = -1
#: Each row of a table after the first.
FURTHER_ROW = -1
#: Each item after the first in "at most one of A, B and C" or "neither A nor B".
FURTHER_ITEM = -2
#: Each part of "both A and B" or "either A or B".
PART_OF_BOTH_OR_EITHER = -1
#: A value such as "1,500 kg". It costs the same as a list of two values. So neither reading of "2,5 or 3"
#: wins, and the person is asked whether that is 2.5, or 2 and 5.
NUMBER_OF_SEVERAL_WORDS = FURTHER_VALUE

# Comparisons.

#: "Rim is the same as Tyre" as a comparison of the values' names, which wins over one of their numbers.
SAME_VALUE = -1
#: A bare "is" between two amounts, for "is exactly".
IS_FOR_EXACTLY = 1
#: "the weight" for "the total weight".
IMPLIED_TOTAL = 1
#: "motor weight" for "the weight of the motor".
ATTRIBUTE_AFTER_VARIABLE = 1

# Whole sentences.

#: "If A B", with neither "then" nor a comma to show where the condition ends.
MISSING_THEN = 2
#: An "and", a comma or a line break between two sentences. If the words can be one sentence, they are.
MISSING_FULL_STOP = 4
