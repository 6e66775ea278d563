"""The items as a table: finding, summing up and downloading them."""
