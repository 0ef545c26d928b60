"""YAML as the engine's parser reads it, which is in places stricter and in places laxer than the standard.

Only files that are not plainly regular come here (see `auditor.syntax.libyaml`), so this is where every syntax error
gets its place and its wording.
"""
