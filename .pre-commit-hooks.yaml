# A mod is judged as a whole, so the hooks take no file names. For a mod in a subfolder, give `args: [FOLDER]`.
- id: oxce-audit
  name: oxce-audit
  description: Lint an OpenXcom Extended mod's rulesets.
  entry: oxce-audit check --no-damage
  language: python
  pass_filenames: false
  files: (?i)(\.rul|\.yml|oxce-audit\.toml|oxce-audit-baseline\.json)$
- id: oxce-audit-damage
  name: oxce-audit, with damage
  description: Lint an OpenXcom Extended mod's rulesets, audit its damage and run its balance tests.
  entry: oxce-audit check
  language: python
  pass_filenames: false
  files: (?i)(\.rul|\.yml|oxce-audit\.toml|oxce-audit-baseline\.json)$
