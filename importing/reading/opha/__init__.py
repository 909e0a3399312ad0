"""Open-PHA's .opha studies."""
