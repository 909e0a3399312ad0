"""Signed notices of changes, sent to other programs. See docs/webhooks.md."""
