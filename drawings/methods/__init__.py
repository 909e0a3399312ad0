"""What a study may have missed, worked out from plain values. No Django."""
