"""Checking and scoring any solver's output by the rules of the MaxSAT Evaluations.

A check is worth little if it repeats the search's mistakes, so nothing here uses the engine, the
worker or the evaluation of clauses in `explorer.values.solution`.
"""
