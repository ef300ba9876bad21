"""What the comparison of two releases says of sections, defaults, conditional amounts and new options."""

from dataclasses import replace

from analysis.formats.kb import read_kb
from community_kb.knowledge.vocabularies import new_version
from tests.support.api import Caller
from tests.support.community import kb_from, merged, released
from tests.support.logic import DATA
