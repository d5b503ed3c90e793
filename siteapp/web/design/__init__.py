"""The plan calculator, the design check and the comparison of products."""
