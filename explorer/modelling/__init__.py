"""Write a problem with named variables, rules and weighted wishes.

model = Model("picnic")
beach, forest = model.variable("beach"), model.variable("forest")
model.require(beach + forest == 1, "We go to one place")
model.wish(beach, 3, "We can swim")
model.minimize(12 * beach + 4.5 * forest, "Fares")
instance = model.instance()
"""

from explorer.modelling.counting import all_of, any_of, at_least, at_most, exactly
from explorer.modelling.formula import Formula
from explorer.modelling.model import Model
from explorer.modelling.numbers import ModelError

__all__ = ["Formula", "Model", "ModelError", "all_of", "any_of", "at_least", "at_most", "exactly"]
