"""The steps that all methods share to build a slotting, and to bring it within the rules and the caps."""
