"""Which columns hold labels, which the ids, and how labels are grouped."""
