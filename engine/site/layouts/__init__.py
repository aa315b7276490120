"""Pods and aisles that Slotwise lays out itself: the starter warehouse, the sample and test sites."""
