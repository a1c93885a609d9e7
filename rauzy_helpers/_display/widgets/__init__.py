"""The explorer and the gallery. Their other halves are in `../browser`."""
