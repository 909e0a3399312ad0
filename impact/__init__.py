"""Questions across studies: search, tags, and what a device out of service exposes."""
