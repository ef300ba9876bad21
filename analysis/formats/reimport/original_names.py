"""Leads from the names in a download back to those of the vocabulary that it was written from."""

from collections.abc import Callable

from analysis.formats.features import HELPER_PREFIX, FeatureNames
from analysis.formats.uvl.sum_writer import attribute_keys, number_attribute
from analysis.formats.uvl.writer import writable as writable_in_uvl
from analysis.names import one_line
from analysis.vocabulary import Vocabulary

#: For each format, how its writer changes a name so that the format can hold it.
_WRITABLE: dict[str, Callable[[str], str]] = {"uvl": writable_in_uvl, "featureide": str, "dimacs": one_line}


class OriginalNames:
    """Names the features again as the writer of this format does, and keeps the reverse mappings."""

    def __init__(self, vocabulary: Vocabulary, format_key: str) -> None:
        writable = _WRITABLE[format_key]
        names = FeatureNames(vocabulary, format_key, writable)
        #: The variable that a feature is named after, by the feature's name.
        self.variables = {feature: vocabulary[name] for name, feature in names.of_variable.items()}
        #: The value that choosing a feature stands for, by the feature's name.
        self.choices = {feature: choice for choice, feature in names.of_choice.items()}
        #: The attribute in which UVL holds the number of a value, such as the 4 of `legs_4`.
        self.number_attribute = number_attribute(vocabulary)
        self._attributes = {writable(name): name for name in attribute_keys(vocabulary)}

    def is_helper(self, feature: str) -> bool:
        """Whether the writer has added this feature. A knowledge base may have such a name of its own."""
        is_own = feature in self.choices or feature in self.variables
        return feature.startswith(HELPER_PREFIX) and not is_own

    def attribute(self, written_name: str) -> str:
        """An attribute's original name. One that is new in the file keeps the name that it has there."""
        return self._attributes.get(written_name, written_name)
