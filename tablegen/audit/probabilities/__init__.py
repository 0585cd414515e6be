"""Tables of tail probabilities: finding their entries, and judging them."""
