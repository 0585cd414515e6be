"""The distribution of Mann and Whitney's U.

Without ties it is the same for sizes (m, n) and (n, m); in this package m ≤ n. The orderings with
U = u number the coefficient of q^u in the Gaussian binomial G(q), the product of
(1 − q^(n+j))/(1 − q^j) over j = 1…m.
"""
