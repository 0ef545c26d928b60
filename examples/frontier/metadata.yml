# A small master mod that needs no game files. It has no art, maps or campaign, so it is for auditing, not for play.
# Three mistakes are left in on purpose; search the rulesets for MISTAKE.
id: frontier
name: Frontier
version: "1.0"
description: Settlers against raiders, with energy shields and physical shields.
isMaster: true
