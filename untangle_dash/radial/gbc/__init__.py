"""Generalized barycentric coordinates (Cheng and Mueller, 2015): layouts and their errors."""
