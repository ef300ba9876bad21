"""The variables of XCSP3. An array `x` of size `[2][3]` declares one for each cell, from `x[0][0]` on."""

import math
import re
from itertools import product

from analysis import limits
from analysis.declarations import Declarations
from analysis.errors import over_limit
from analysis.formats.xcsp.tables import check_cells, domain_in, words
from analysis.formats.xml_tree import Element
from analysis.names import shown
from analysis.vocabulary import Variable

_SIZE = re.compile(r"(?:\[[1-9][0-9]{0,8}\]){1,20}")
#: One index, as in `[2]`, a range of them, as in `[2..5]`, or all, as in `[]`.
_INDEX = re.compile(r"\[(?:(?P<low>[0-9]{1,9})(?:\.\.(?P<high>[0-9]{1,9}))?)?\]")


class Variables:
    """Reads the section `<variables>`, and then knows which names a list such as `y x[2..5]` stands for."""

    def __init__(self, section: Element) -> None:
        self._declared = Declarations()
        #: The size of each dimension, by the array's name.
        self._array_sizes: dict[str, list[int]] = {}
        #: The element that has the domain of each variable or array. It is another one's, if that is copied.
        self._domain_elements: dict[str, Element] = {}
        self._names_listed = 0
        for element in section.only("var", "array"):
            self._declare(element)
        if not self._declared.variables:
            section.fail("There are no variables.")
        self.vocabulary = self._declared.vocabulary()

    def names_in(self, text: str, element: Element) -> list[str]:
        """The names in a list, with `x[]` and `x[2..5]` written out. An error is placed at `element`."""
        names = []
        for word in words(text):
            cells = self._written_out(word, element)
            names += cells
            self._names_listed += len(cells)
            check_cells(self._names_listed, element)
        return names

    def _written_out(self, word: str, element: Element) -> list[str]:
        """The cells of an array that a word stands for. Any other word stands for itself."""
        array, _, _ = word.partition("[")
        if array not in self._array_sizes:
            return [word]
        sizes = self._array_sizes[array]
        brackets = word.removeprefix(array)
        indexes = list(_INDEX.finditer(brackets))
        has_only_indexes = "".join(index[0] for index in indexes) == brackets
        if not has_only_indexes or len(indexes) != len(sizes):
            element.fail(f"{shown(word)} needs one index in brackets for each of the array's dimensions.")
        dimensions = []
        for index, size in zip(indexes, sizes, strict=True):
            positions = _positions(index, size)
            if not positions or positions.stop > size:
                element.fail(f"{shown(word)} lies outside its array.")
            dimensions.append([f"[{position}]" for position in positions])
        return [array + "".join(place) for place in product(*dimensions)]

    def _declare(self, element: Element) -> None:
        name = element.need("id")
        kind = element.get("type", "integer")
        if kind not in ("integer", "symbolic"):
            element.fail(f"A variable of type {shown(kind)} cannot be represented.")
        if name in self._domain_elements:
            element.fail(f"{shown(name)} is already declared on line {self._domain_elements[name].line}.")
        domain_element = self._domain_element_of(element)
        self._domain_elements[name] = domain_element
        cells = self._declare_array(name, element) if element.tag == "array" else [name]
        for cell, values in self._domains(domain_element, cells).items():
            self._declared.add(Variable(cell, values, element.get("note")), element.line, element.column)

    def _domain_element_of(self, element: Element) -> Element:
        """The element itself, or the earlier one whose domain it copies with `as`."""
        if "as" not in element.attributes:
            return element
        original = self._domain_elements.get(element.get("as"))
        if original is None or original.children:
            element.fail(f"There is no {shown(element.get('as'))} above with one domain to copy.")
        return original

    def _declare_array(self, name: str, element: Element) -> list[str]:
        """Notes the array's size, and gives the names of all its cells."""
        size = element.need("size").replace(" ", "")
        if not _SIZE.fullmatch(size):
            element.fail(f"Expected a size such as [6] or [2][3], but found {shown(size)}.")
        if element.get("startIndex", "0") != "0":
            element.fail("An array whose “startIndex” is not 0 cannot be represented.")
        sizes = [int(number) for number in size.strip("[]").split("][")]
        if math.prod(sizes) > limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", element.line, element.column)
        self._array_sizes[name] = sizes
        return self._written_out(name + "[]" * len(sizes), element)

    def _domains(self, element: Element, cells: list[str]) -> dict[str, tuple[str, ...]]:
        """The values of each cell. An array may give them different domains, and leave some cells out."""
        symbolic = element.get("type") == "symbolic"
        if not element.children:
            return dict.fromkeys(cells, domain_in(element, symbolic=symbolic))
        domains = {}
        without_domain = set(cells)
        for domain in element.only("domain"):
            values = domain_in(domain, symbolic=symbolic)
            targets = domain.need("for").strip()
            names = list(without_domain) if targets == "others" else self.names_in(targets, domain)
            for cell in names:
                if cell not in without_domain:
                    domain.fail(f"{shown(cell)} is not a cell of this array that still needs a domain.")
                without_domain.remove(cell)
                domains[cell] = values
        return {cell: domains[cell] for cell in cells if cell in domains}


def _positions(index: re.Match[str], size: int) -> range:
    if index["low"] is None:
        return range(size)
    low = int(index["low"])
    high = int(index["high"] or low)
    return range(low, high + 1)
