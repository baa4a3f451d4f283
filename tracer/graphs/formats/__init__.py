"""One reader a format. Each fills in a draft, or raises InputError with the line at fault."""
