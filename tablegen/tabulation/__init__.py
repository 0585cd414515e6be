"""Tables, whole distributions and the list of statistics, as results."""
