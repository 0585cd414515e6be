"""From the rows of a sheet to printed cells, each with its sizes and its labels."""
