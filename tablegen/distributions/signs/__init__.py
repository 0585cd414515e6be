"""The sum of some weights, each of which counts with a probability of one half.

Its generating function is the product of 1 + q^w = (1 − q^2w)/(1 − q^w). The weights are 1 for the
sign test, and the ranks for the signed-rank test.
"""
