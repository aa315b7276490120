"""The simulation of a wave, for the playback."""
