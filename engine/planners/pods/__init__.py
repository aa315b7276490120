"""Which empty pod slots get the incoming stock?"""
