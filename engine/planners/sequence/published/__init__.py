"""The methods of Wang and Wu (2026), and those that they compare with."""
