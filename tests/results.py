"""Results read back as a user's program would read them."""

import csv


def csv_rows(result, **options):
    return list(csv.DictReader(result.render("csv", **options).splitlines()))
