"""The language server: findings, completion, navigation and hover for any editor that speaks LSP."""
