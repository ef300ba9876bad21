"""Creates a knowledge base from a file or from typed variables in one step, with no preview."""

from analysis import InputError
from analysis.formats.amount_checks import with_units_converted
from analysis.formats.decoding import clean
from analysis.formats.kb import read_variables
from analysis.merging.progress import silently
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import require_may_create
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.settings import Settings
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.import_plan import plan_document, plan_new
from community_kb.transfer.importing import import_as_new
from community_kb.transfer.uploads import safe_name


def create_from_file(
    *, owner: User, settings: Settings, filename: str, data: bytes, slug: str = ""
) -> KnowledgeBase:
    _require_may_import(owner)
    filename = safe_name(filename)
    try:
        plan = plan_new(data, filename, silently)
    except InputError as error:
        raise InvalidError.in_text("file", error.problems) from None
    return import_as_new(owner=owner, settings=settings, plan=plan, filename=filename, slug=slug)


def create_from_variables(
    *, owner: User, settings: Settings, variables: str, slug: str = ""
) -> KnowledgeBase:
    """Creates a knowledge base from variables typed as in a `.kb` file. Other sections may follow them."""
    _require_may_import(owner)
    try:
        document = read_variables(clean(variables))
        plan = plan_document(with_units_converted(document), silently)
    except InputError as error:
        raise InvalidError.in_text("variables", error.problems) from None
    return import_as_new(owner=owner, settings=settings, plan=plan, filename="typed text", slug=slug)


def _require_may_import(owner: User) -> None:
    """Checks the rate limit and the permission. Call it before reading the input, which is expensive."""
    spend(owner, "import")
    require_may_create(owner)
