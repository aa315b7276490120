"""The methods of Al Nashmi (2024)."""
