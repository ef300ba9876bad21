"""The story of the demo's desk. It starts as the template workbook, and gets what no sheet can say."""

from analysis.vocabulary import Variable
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.worker import take_turn
from community_kb.operations.demo.camper import Cast
from community_kb.orders.importing import upload_orders
from community_kb.proposals.writing import propose
from community_kb.variables.applicability import WantedCondition
from community_kb.variables.applying import set_condition
from community_kb.variables.retiring import retire

_LAMP_COLOUR = Variable("Lamp colour", ("Black", "White", "Brass"), section="Desk")
_ORDERS = b"""order,Model,Top,Lamp colour,Packages,Extras
DEMO-1,Basic,Laminate,none,,
DEMO-2,Lift,Oak,none,Comfort package,Drawer; Cable tray
DEMO-3,Studio,Oak,Brass,,Lamp; Cable tray
DEMO-4,Studio,Glass,Black,,Lamp; Cable tray
DEMO-5,Basic,Oak,Brass,,Lamp
DEMO-6,Lift,Glass,none,,Drawer
"""


def play(kb: KnowledgeBase, cast: Cast) -> None:
    moderator = cast.moderator
    take_turn(kb.id)
    only_with_a_lamp = WantedCondition(_LAMP_COLOUR.name, "Lamp", new_variable=_LAMP_COLOUR)
    set_condition(moderator=moderator, kb=kb, wanted=only_with_a_lamp)
    take_turn(kb.id)
    retire(moderator=moderator, kb=kb, name=_LAMP_COLOUR.name, value="Brass")
    propose(author=cast.crowd[0], kb=kb, text="Basic allows at most two Extras.")
    upload_orders(moderator=moderator, kb=kb, filename="made-up-sales.csv", data=_ORDERS)
