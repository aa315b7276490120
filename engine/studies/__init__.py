"""Many runs side by side: comparisons and sweeps on a site, and the papers' experiments."""
