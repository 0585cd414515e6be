"""The printed tables of the papers, and their reproductions: a file for each paper."""
