"""Seeded, well-typed ShadingLanguageX programs that know their own results."""
