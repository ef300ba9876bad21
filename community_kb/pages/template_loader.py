"""Loads our HTML templates without their indentation, which in a long table would be most of the page."""

import re

from django.template import Origin
from django.template.loaders import filesystem

_INDENTATION = re.compile(r"^[ \t]+", re.MULTILINE)


class Loader(filesystem.Loader):
    """It changes the template's source, so the text that is put into a page keeps all its white space.

    A `<pre>` that is written out in a template would lose its indentation too.
    """

    def get_contents(self, origin: Origin) -> str:
        source = super().get_contents(origin)
        if not origin.name.endswith(".html"):
            return source
        return _INDENTATION.sub("", source)
