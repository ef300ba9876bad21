"""Reads the variables and the feature tree of a `.kb` file, with what their `@` lines say."""

from dataclasses import replace

from analysis import limits
from analysis.declarations import Declarations
from analysis.errors import InputError, Problem, Problems
from analysis.formats.kb.annotations import Annotations, read_annotations
from analysis.formats.kb.sections import Entry, Sections
from analysis.formats.outline import OutlineReader
from analysis.language.cursor import END, Cursor, read_text, refuse_unquoted
from analysis.language.tokens import TOKENS, take_name
from analysis.names import shown
from analysis.structure import Structure
from analysis.vocabulary import ConditionalAmounts, Default, Variable, Vocabulary

_KEYWORDS = ("description", "value", "attributes", "section", "default", "each")


def read_vocabulary(sections: Sections, units: dict[str, str]) -> Vocabulary:
    reader = _VariableReader()
    reader.read_variables(sections.entries("variables"))
    structure = reader.read_structure(sections.entries("structure"))
    vocabulary = reader.finish(structure, units)
    if not vocabulary:
        raise InputError(Problem("There are no variables. Declare one a line, as in “colour: red, green”."))
    return vocabulary


class _VariableReader:
    """Declares the names first. The `@` lines are read last, as a condition can name any variable."""

    def __init__(self) -> None:
        self._declared = Declarations()
        #: The entries that have `@` lines, each with its variable's name.
        self._annotated: list[tuple[str, Entry]] = []

    def read_variables(self, entries: list[Entry]) -> None:
        problems = Problems()
        for entry in entries:
            line = entry.line
            with problems.collected():
                variable = read_text(_variable, line.text, TOKENS, line.number)
                self._declared.add(variable, line.number, line.indent + 1)
                if entry.annotations:
                    self._annotated.append((variable.name, entry))
        problems.raise_any()

    def read_structure(self, entries: list[Entry]) -> Structure | None:
        """Reads the tree, and declares each feature that the section `variables` has not."""
        declared = self._declared
        not_yet_in_tree = set(declared.variables)
        feature_on_line: dict[int, str] = {}

        def read_feature(cursor: Cursor) -> str:
            name = take_name(cursor, "a feature's name")
            if name not in not_yet_in_tree:
                declared.add(Variable(name), cursor.line)  # This refuses a feature that is in the tree twice.
            elif declared.variables[name].yes is None:
                cursor.fail(f"{shown(name)} is not a yes/no variable, so it cannot be a feature.", 0)
            not_yet_in_tree.discard(name)
            feature_on_line[cursor.line] = name
            return name

        outline = OutlineReader(read_feature)
        for entry in entries:
            line = entry.line
            outline.add(Cursor(line.text, TOKENS, line.number), line.indent)
            if not entry.annotations:
                continue
            if line.number not in feature_on_line:
                raise InputError(Problem("An @ line belongs under a feature, not a group.", line.number))
            self._annotated.append((feature_on_line[line.number], entry))
        return outline.structure()

    def finish(self, structure: Structure | None, units: dict[str, str]) -> Vocabulary:
        names = Vocabulary(self._declared.variables.values())
        problems = Problems()
        for name, entry in self._annotated:
            variable = self._declared.variables[name]
            with problems.collected():
                annotations = read_annotations(entry.annotations, _KEYWORDS, set(variable.values))
                self._declared.amend(_annotated(variable, annotations, names), entry.line.number)
        problems.raise_any()
        return self._declared.vocabulary(structure, units)


def _variable(cursor: Cursor) -> Variable:
    """Reads `colour: red, green`. The values may stand in braces."""
    name = take_name(cursor, "a variable's name")
    if not cursor.accept(":"):
        refuse_unquoted(cursor)
        cursor.expected("“:” and the values (a name with spaces needs quotes)")
    closer = "}" if cursor.accept("{") else END
    values: list[str] = []
    while not cursor.accept(closer):
        values += _value_or_range(cursor, room=limits.VALUES_PER_VARIABLE - len(values))
        if cursor.token != closer:
            refuse_unquoted(cursor)
            cursor.expect(",", "“,” between values (a value with spaces needs quotes)")
    cursor.expect_end()
    return Variable(name, tuple(values))


def _value_or_range(cursor: Cursor, room: int) -> list[str]:
    """Reads one value, or a range. It refuses more values than there is `room` for."""
    start = cursor.at
    is_range = cursor.tokens[start + 1] == ".."
    values = _range(cursor) if is_range else [take_name(cursor, "a value")]
    if len(values) > room:
        cursor.fail(f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values.", start)
    return [str(value) for value in values]


def _range(cursor: Cursor) -> range:
    """Reads `2..7`, or `120..180 step 30`."""
    start = cursor.at
    low = cursor.whole_number("a whole number to begin the range")
    cursor.expect("..")
    high = cursor.whole_number("a whole number to end the range")
    if high < low:
        cursor.fail("This range is empty. Put the lower number first.", start)
    step = 1
    if cursor.token.lower() == "step":
        cursor.take()
        step = cursor.whole_number("a whole number as the step")
        if step < 1:
            cursor.fail("A step must be at least 1.", cursor.at - 1)
        if (high - low) % step:
            cursor.fail(f"Steps of {step} from {low} do not reach {high}.", start)
    return range(low, high + 1, step)


def _annotated(variable: Variable, annotations: Annotations, names: Vocabulary) -> Variable:
    """The variable with what its `@` lines add to it. Their conditions are looked up in `names`."""
    defaults = list(variable.defaults)
    for value, when in annotations.defaults:
        defaults.append(Default(value, when.choice_in(names) if when else None))
    # The plain default counts only if no condition holds, wherever its line stands.
    defaults.sort(key=lambda default: default.when is None)
    conditional_amounts = list(variable.conditional_amounts)
    for value, condition, amounts in annotations.conditional_amounts:
        conditional_amounts.append(ConditionalAmounts(value, condition.choice_in(names), amounts))
    return replace(
        variable,
        description=annotations.texts.get("description", variable.description),
        value_descriptions={**variable.value_descriptions, **annotations.value_descriptions},
        attributes={**variable.attributes, **annotations.attributes},
        value_attributes={**variable.value_attributes, **annotations.value_attributes},
        section=annotations.section or variable.section,
        defaults=tuple(defaults),
        each={**variable.each, **annotations.each},
        conditional_amounts=tuple(conditional_amounts),
    )
