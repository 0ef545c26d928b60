# A mod is judged as a whole, so the hooks take no file names. They check every mod, or one with `args: [FOLDER]`.
# They run on every commit: any picture, map or sound can break a mod, and no file pattern sees a deletion.
- id: oxce-audit
  name: oxce-audit
  description: Lint an OpenXcom Extended mod's rulesets.
  entry: oxce-audit check --no-damage
  language: python
  pass_filenames: false
  always_run: true
- id: oxce-audit-damage
  name: oxce-audit, with damage
  description: Lint an OpenXcom Extended mod's rulesets, audit its damage and run its balance tests.
  entry: oxce-audit check
  language: python
  pass_filenames: false
  always_run: true
