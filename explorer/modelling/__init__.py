"""Write a problem with named variables, rules and weighted wishes.

model = Model("picnic")
beach, forest = model.variable("beach"), model.variable("forest")
model.require(exactly(1, [beach, forest]), "We go to one place")
model.wish(beach, 3, "We can swim")
model.wish(forest, 2.5, "We have shade")
instance = model.instance()
"""

from explorer.modelling.amounts import ModelError
from explorer.modelling.formula import (
    Formula,
    all_of,
    any_of,
    at_least,
    at_most,
    exactly,
)
from explorer.modelling.model import Model

__all__ = ["Formula", "Model", "ModelError", "all_of", "any_of", "at_least", "at_most", "exactly"]
