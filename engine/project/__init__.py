"""A site with its plans: which plans its edits outdate, and the file that keeps them all."""
