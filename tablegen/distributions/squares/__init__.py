"""The distribution that Dixon's and Mathisen's sums of squares share.

Order statistics of the first sample cut the line into cells, with ``inner`` of its other values
inside each. The n2 values of the second sample are balls, and a cell of j balls can be ordered in
C(inner + j, j) ways. The index is the number of pairs of balls that share a cell, Σ C(mi, 2), so
that Σ mi² = 2·index + n2.
"""
