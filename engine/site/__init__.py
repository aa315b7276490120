"""A warehouse's data: its schema, the editable draft, the checked site, and generated layouts."""
