"""Tables whose sizes are not printed in heads: arrays in source code, JSON and bare grids."""
