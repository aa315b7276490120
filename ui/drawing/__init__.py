"""What the drawings share: the canvas, painting, dragging, the legend and charts."""
