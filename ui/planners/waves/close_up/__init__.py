"""The close-up, which follows one pallet at a time from its rack into the tote store."""
